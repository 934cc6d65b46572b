package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.similarity.Block;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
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
    return of(columns, slot -> vector.apply(elements[slot]), renumbered.size(), all.overview());
  }

  /** The same of items with different ids and equally many features. None of them expires. */
  public static Snapshot of(List<CatalogItem> items) {
    CatalogItem[] sorted = items.toArray(new CatalogItem[0]);
    Arrays.sort(sorted, (one, other) -> Ids.compare(one.id(), other.id()));
    LabelSets labelSets = new LabelSets();
    Census census = new Census();
    Columns columns = new Columns(sorted.length);
    for (int slot = 0; slot < sorted.length; slot++) {
      CatalogItem item = sorted[slot];
      Entry entry = Entry.of(item, labelSets.acquire(item.labels()), Entry.scoreOf(item));
      census.count(entry, 1);
      columns.set(slot, entry, slot);
    }
    return of(
        columns,
        slot -> sorted[slot].features(),
        labelSets.indexes(),
        census.overview(null, false, false));
  }

  private static Snapshot of(
      Columns columns, IntFunction<float[]> vectors, int labelSets, Overview overview) {
    Slots slots = Slots.of(columns.entries(), Block.of(columns.size(), vectors));
    Statistics statistics =
        new Statistics(Catalog.DEFAULT_AUDIENCE_LIMIT, new IdOrder(slots, columns));
    return new Snapshot(slots, labelSets, null, statistics, overview);
  }
}
