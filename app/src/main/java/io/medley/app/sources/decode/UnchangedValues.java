package io.medley.app.sources.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.files.table.VectorCells;
import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/**
 * PostgreSQL leaves a large value (one in TOAST storage) out of an update that does not change it,
 * and Debezium sends a placeholder instead. The row's last version has the value.
 */
@Internal
public final class UnchangedValues {
  /** What a cell holds if no earlier version of its row had the value either. */
  public static final String UNAVAILABLE = "__debezium_unavailable_value";

  private static final byte[] BYTES = UNAVAILABLE.getBytes(UTF_8);
  private static final String BASE64 = Base64.getEncoder().encodeToString(BYTES);

  // For text, bytes, their arrays, arrays of integers and of UUIDs, and hstore.
  private static final Set<String> PLACEHOLDERS =
      Set.of(
          UNAVAILABLE,
          BASE64,
          "[\"" + UNAVAILABLE + "\"]",
          "[\"" + BASE64 + "\"]",
          Arrays.toString(BYTES).replace(" ", ""),
          "[\"" + UUID.nameUUIDFromBytes(BYTES) + "\"]",
          "{\"" + UNAVAILABLE + "\":\"" + UNAVAILABLE + "\"}");

  private UnchangedValues() {}

  /** The cells of the change, with those that it leaves out taken from the last version. */
  public static Map<String, String> filledIn(
      RowChange change, Map<String, String> cells, Map<String, String> last) {
    boolean fromDatabase = change.captured() || change.hasStructKey();
    Map<String, String> filled = new LinkedHashMap<>(cells);
    filled.replaceAll(
        (column, cell) -> {
          String was = last.getOrDefault(column, UNAVAILABLE);
          // No placeholder fits an array of reals, such as a pgvector, so that comes as null.
          boolean leftOut =
              PLACEHOLDERS.contains(cell)
                  || (fromDatabase && (cell.isEmpty() || cell.equals("[]")) && isVector(was));
          return leftOut ? was : cell;
        });
    return filled;
  }

  private static boolean isVector(String cell) {
    return cell.contains(".") && VectorCells.looksLikeVector(cell);
  }
}
