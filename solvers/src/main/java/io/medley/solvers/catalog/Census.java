package io.medley.solvers.catalog;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts a catalogue's items as they come and go, for its {@link Overview}. */
final class Census {
  /** One value of each kind that an attribute can have. The list stands last. */
  private static final List<Object> EXAMPLES = List.of(1.0, "a", true, Instant.EPOCH, List.of("a"));

  /** By name, the items that have a value of each kind. */
  private final Map<String, int[]> holders = new HashMap<>();

  /** Null once a name or a kind has come or gone. */
  private @Nullable Map<String, List<Object>> attributes;

  private int items;
  private int withCost;
  private int withScore;
  private int unavailable;
  private int grouped;

  /** The change is 1 for an item that comes, and -1 for one that goes. */
  void count(Entry entry, int change) {
    items += change;
    withCost += entry.cost() > 0 ? change : 0;
    withScore += Double.isNaN(entry.ownScore()) ? 0 : change;
    unavailable += entry.available() ? 0 : change;
    grouped += entry.group() == null ? 0 : change;
    entry.attributes().forEach((name, value) -> count(name, kindOf(value), change));
  }

  Overview overview(@Nullable Activity activity, boolean learnedVectors, boolean embeddedVectors) {
    if (attributes == null) {
      Map<String, List<Object>> found = new HashMap<>();
      holders.forEach(
          (name, counts) ->
              found.put(
                  name,
                  IntStream.range(0, counts.length)
                      .filter(kind -> counts[kind] > 0)
                      .mapToObj(EXAMPLES::get)
                      .toList()));
      attributes = Map.copyOf(found);
    }
    return new Overview(
        items > 0,
        withCost > 0,
        withScore > 0,
        unavailable > 0,
        grouped > 0,
        attributes,
        activity,
        learnedVectors,
        embeddedVectors);
  }

  private void count(String name, int kind, int change) {
    int[] counts = holders.computeIfAbsent(name, unused -> new int[EXAMPLES.size()]);
    counts[kind] += change;
    if (counts[kind] == Math.max(0, change)) {
      attributes = null;
      if (Arrays.stream(counts).sum() == 0) {
        holders.remove(name);
      }
    }
  }

  private static int kindOf(Object value) {
    int kind = 0;
    while (kind < EXAMPLES.size() - 1 && EXAMPLES.get(kind).getClass() != value.getClass()) {
      kind++;
    }
    return kind;
  }
}
