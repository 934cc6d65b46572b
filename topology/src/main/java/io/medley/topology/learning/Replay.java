package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns what a history keeps of an item back into reactions, to be taken in somewhere else. */
@Internal
public final class Replay {
  private Replay() {}

  /**
   * Oldest first. An event of which only the id is kept comes with no amount, since a later event
   * holds that.
   */
  public static List<Reaction> inTimeOrder(ItemHistory item) {
    Map<String, Set<Long>> folded = new HashMap<>(item.foldedIds());
    List<Reaction> all = new ArrayList<>();
    for (Reaction kept : item.reactions()) {
      Set<Long> ids = kept.event() == null || kept.retracts() ? null : folded.remove(kept.name());
      if (ids != null) {
        ids.stream()
            .sorted()
            .forEach(
                id ->
                    all.add(
                        new Reaction(
                            kept.item(), kept.kind(), 0, kept.time(), kept.event(), id, false)));
      }
      all.add(kept);
    }
    return all;
  }

  /** In an order that leaves an empty history with just these. */
  public static List<Reaction> exactly(ItemHistory item) {
    List<Reaction> all = inTimeOrder(item);
    if (all.size() > 1 && all.get(0).isPlain() && all.get(1).isPlain()) {
      // Two plain reactions are not always both kept, except beside a named event.
      all.sort(Comparator.comparing(Reaction::isPlain));
    }
    return all;
  }
}
