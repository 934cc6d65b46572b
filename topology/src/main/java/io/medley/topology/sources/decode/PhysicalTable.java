package io.medley.topology.sources.decode;

import io.medley.solvers.Internal;
import java.util.List;

/**
 * Which table a row is from, where several are routed to one topic. Either part may be empty.
 *
 * @param name the connector's, the database's, the schema's and the table's names, with dots
 * @param inKey what the router has added to the key: by default, the topic that the table would
 *     have had to itself
 */
@Internal
public record PhysicalTable(String name, String inKey) {
  /** Whether this may be the table of that name. One of which nothing is known may be any. */
  public boolean mayBe(String other) {
    if (!name.isEmpty()) {
      return name.equals(other);
    }
    return inKey.isEmpty() || parts(other).containsAll(parts(inKey));
  }

  private static List<String> parts(String dotted) {
    return List.of(dotted.split("\\.", -1));
  }
}
