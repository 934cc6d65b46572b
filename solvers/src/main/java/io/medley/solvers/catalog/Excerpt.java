package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.similarity.Block;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * Makes a catalogue of a few of another's items. They have been checked, hashed and sorted already,
 * so this is several times quicker than putting them into a new {@link Catalog}.
 */
@Internal
public final class Excerpt {
  private Excerpt() {}

  /**
   * A snapshot of these items, with new scores and without expiries.
   *
   * @param elements in the order of their ids
   * @param score of an element; it must be finite
   * @param vector of an element, which a cache may have at hand sooner than the catalogue does
   */
  public static Snapshot of(
      NumberedItems all, int[] elements, IntToDoubleFunction score, IntFunction<float[]> vector) {
    Map<Integer, LabelSet> renumbered = new HashMap<>(2 * elements.length);
    Columns columns = new Columns(elements.length);
    for (int slot = 0; slot < elements.length; slot++) {
      Entry old = all.get(elements[slot]);
      LabelSet labels = renumbered.get(all.labelSet(elements[slot]));
      if (labels == null) {
        labels = new LabelSet(renumbered.size(), old.labels());
        renumbered.put(old.labels().index(), labels);
      }
      double newScore = score.applyAsDouble(elements[slot]);
      columns.set(slot, old.inExcerpt(labels, newScore), slot);
    }
    Block[] blocks = Block.of(elements.length, slot -> vector.apply(elements[slot]));
    Slots slots = Slots.of(columns.entries(), blocks);
    Statistics statistics =
        new Statistics(Catalog.DEFAULT_AUDIENCE_LIMIT, new IdOrder(slots, columns));
    return new Snapshot(slots, renumbered.size(), null, statistics, all.overview());
  }
}
