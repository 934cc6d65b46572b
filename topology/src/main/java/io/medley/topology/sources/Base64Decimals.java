package io.medley.topology.sources;

import io.medley.schemas.Text;
import io.medley.topology.sources.RowKeys.KeyedRow;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Connect writes a decimal as its digits in Base64, and only the schema has its scale. Without that
 * it cannot be read, only recognised.
 */
final class Base64Decimals {
  static final String ADVICE =
      "send the records with their schema, or set the connector's decimal.handling.mode to string";

  private static final Pattern SHORT_BASE64 =
      Pattern.compile("(?=(.{4}){1,4}$)(?!\\d+$)[A-Za-z0-9+/]+={0,2}");
  private static final int SHORTEST_ENCODED_TEXT = 5;

  /**
   * The columns that hold nothing else in the sample, and whether a cell there is unlike a name.
   */
  private final Map<String, Boolean> suspects = new HashMap<>();

  Base64Decimals(List<String> columns, List<KeyedRow> sample) {
    for (String column : columns) {
      List<String> cells =
          sample.stream()
              .map(row -> row.cells().getOrDefault(column, ""))
              .filter(cell -> !cell.isEmpty())
              .toList();
      if (cells.stream().allMatch(Base64Decimals::mayBeOne)) {
        suspects.put(column, cells.stream().anyMatch(Base64Decimals::isUnlikeAName));
      }
    }
  }

  /** Whether the cell could be a decimal, going by its own text. */
  static boolean mayBeOne(String cell) {
    if (!SHORT_BASE64.matcher(cell).matches()) {
      return false;
    }
    byte[] bytes = Base64.getDecoder().decode(cell);
    boolean encodedText =
        bytes.length >= SHORTEST_ENCODED_TEXT
            && IntStream.range(0, bytes.length).allMatch(i -> bytes[i] >= ' ');
    return !encodedText && Base64.getEncoder().encodeToString(bytes).equals(cell);
  }

  /**
   * Refuses an id that is such a decimal, or has one among its parts. Any text passes for an id, so
   * nothing else would stop it.
   */
  void refuseAsId(String id, Map<String, String> cells) {
    suspects.forEach(
        (column, shown) -> {
          String cell = cells.getOrDefault(column, "");
          if ((shown || isUnlikeAName(cell))
              && List.of(id.split(":", -1)).contains(cell)
              && mayBeOne(cell)) {
            throw new IllegalArgumentException(
                "%s is %s, which looks like a decimal in Base64; %s"
                    .formatted(column, Text.quoted(cell), ADVICE));
          }
        });
  }

  /** The columns that clearly hold such decimals. */
  List<String> columns() {
    return suspects.keySet().stream()
        .filter(column -> suspects.getOrDefault(column, false))
        .sorted()
        .toList();
  }

  private static boolean isUnlikeAName(String cell) {
    return cell.endsWith("=") || cell.contains("+");
  }
}
