package io.medley.topology.sources.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import io.medley.tables.table.VectorCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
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

  /**
   * A row with its gaps filled.
   *
   * @param perhapsNull the arrays of numbers that came as null and were filled. No placeholder fits
   *     most such arrays, so each may also have been set to null
   */
  public record Filled(Map<String, String> cells, List<String> perhapsNull) {}

  /** The cells of the change, with those that it leaves out taken from the last version. */
  public static Filled filledIn(
      RowChange change, Map<String, String> cells, Map<String, String> last) {
    boolean mayLeaveOut =
        (change.captured() || change.hasStructKey()) && !change.capture().isSnapshot();
    Map<String, String> filled = new LinkedHashMap<>(cells);
    List<String> perhapsNull = new ArrayList<>();
    cells.forEach(
        (column, cell) -> {
          String was = last.getOrDefault(column, UNAVAILABLE);
          if (PLACEHOLDERS.contains(cell)) {
            filled.put(column, was);
          } else if (mayLeaveOut
              && (cell.isEmpty() || cell.equals("[]"))
              && isNumbers(was)
              // Where the old row has the value, as under REPLICA IDENTITY FULL, so has the new.
              && !isNumbers(change.before().getOrDefault(column, ""))) {
            filled.put(column, was);
            perhapsNull.add(column);
          }
        });
    return new Filled(filled, perhapsNull);
  }

  private static boolean isNumbers(String cell) {
    return cell.startsWith("[") && VectorCells.looksLikeVector(cell);
  }
}
