package io.medley.topology.sources.decode;

import io.medley.solvers.Internal;
import java.util.Map;

/**
 * What one record says about a row. Cells are text, by column, as a file would hold them.
 *
 * @param key the fields of the record's key: none without a key, and one called {@link #PLAIN_KEY}
 *     for a key that is no struct
 * @param before what the record tells of the row before the change, if anything
 * @param after the row, unless it is deleted
 * @param captured whether it comes from change data capture, so that its key is a primary key
 * @param schemaless whether it is from Kafka Connect, but without the schema that has its types
 * @param time when the change was made, in milliseconds since 1970
 * @param capturedMicros when the connector saw it, which orders records across partitions
 */
@Internal
public record RowChange(
    Action action,
    Map<String, String> key,
    Map<String, String> before,
    Map<String, String> after,
    boolean captured,
    boolean schemaless,
    Capture capture,
    long time,
    long capturedMicros) {

  /** The name that a key goes by when it is one text or number. */
  public static final String PLAIN_KEY = "the record's key";

  /** What happens. */
  public enum Action {
    WRITE,
    DELETE,
    TRUNCATE,
    NOTHING
  }

  /** Whether the key is known to be the table's primary key. Flattening leaves only a header. */
  public boolean hasPrimaryKey() {
    return hasStructKey() && (captured || !capture.run().isEmpty());
  }

  /** Whether the key names its columns. */
  public boolean hasStructKey() {
    return !key.isEmpty() && !key.containsKey(PLAIN_KEY);
  }
}
