package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The items that nobody has reacted to yet, as far as the model knows. */
@Internal
public final class NewItems {
  private static final Derived<BitSet> OLD =
      new Derived<>(items -> old(new BitSet(), items, Elements.of(items.live())), NewItems::old);

  private NewItems() {}

  /** The query narrowed to them; null if there are none, or if all items are new. */
  public static @Nullable Query only(Query query) {
    ItemIndex items = query.items();
    if (items.model().pairs() == 0) {
      return null;
    }
    BitSet old = items.get(OLD);
    return old.cardinality() == items.count() ? null : query.without(old);
  }

  private static BitSet old(BitSet earlier, ItemIndex items, int[] changed) {
    BitSet old = (BitSet) earlier.clone();
    for (int item : changed) {
      old.set(item, items.live().get(item) && items.model().users(items.entry(item).id()) > 0);
    }
    return old;
  }
}
