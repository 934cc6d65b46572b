package io.medley.topology.sources.decode;

import io.medley.solvers.Internal;
import java.util.Map;

/**
 * What the connector tells of a change besides the row. Whatever it does not tell is empty.
 *
 * @param op Debezium's letter for the change, such as {@code c} for an insert
 * @param logPosition its place in the database's log. The rows of one snapshot share a place, and
 *     so may those of one bulk insert
 * @param run names one run of the connector, which after a crash sends its last changes again
 * @param otherKey where a primary key has changed: the new one in the delete, and the old one in
 *     the insert
 */
@Internal
public record Capture(
    String op, PhysicalTable table, String logPosition, String run, Map<String, String> otherKey) {

  /** Whether the row is known to be new to its table. */
  public boolean isInsert() {
    return op.equals("c");
  }

  /** Whether the row is part of a snapshot of its table. */
  public boolean isSnapshot() {
    return op.equals("r");
  }
}
