package io.medley.solvers.personal.retrieve;

import io.medley.solvers.objective.Elements;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One index's values of {@link Derived}, each made when it is first asked for. */
final class DerivedValues {
  /** A value is built afresh when more than one item in so many has changed. */
  private static final int REBUILT_FROM_ONE_IN = 4;

  /** A value, and the items that have changed since it was made; null if it is up to date. */
  private record Known(Object value, @Nullable BitSet changed) {}

  private final Map<Derived<?>, Known> values = new ConcurrentHashMap<>();

  /** Those of an index with so many items, of which these have changed. */
  DerivedValues after(BitSet changed, int items) {
    DerivedValues next = new DerivedValues();
    values.forEach(
        (derived, known) -> {
          BitSet since = (BitSet) changed.clone();
          if (known.changed() != null) {
            since.or(known.changed());
          }
          if (since.cardinality() <= items / REBUILT_FROM_ONE_IN) {
            next.values.put(derived, new Known(known.value(), since));
          }
        });
    return next;
  }

  @SuppressWarnings("unchecked") // Each value was made by its key.
  <T> T get(Derived<T> derived, ItemIndex items) {
    Known known = values.get(derived);
    return known != null && known.changed() == null ? (T) known.value() : make(derived, items);
  }

  @SuppressWarnings("unchecked")
  private synchronized <T> T make(Derived<T> derived, ItemIndex items) {
    Known known = values.get(derived);
    T value = known == null ? derived.build().apply(items) : (T) known.value();
    if (known != null && known.changed() != null) {
      value = derived.update().apply(value, items, Elements.of(known.changed()));
    }
    values.put(derived, new Known(value, null));
    return value;
  }
}
