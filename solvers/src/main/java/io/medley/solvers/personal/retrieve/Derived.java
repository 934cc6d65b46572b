package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Something that is worked out from all items and the model, such as a column or an order. {@link
 * ItemIndex#get} builds it once, and from then on updates it by the items that have changed. Keep
 * each in a constant. Its value must never change, and must not keep the index.
 */
@Internal
public record Derived<T>(Function<ItemIndex, T> build, Update<T> update) {
  /** A number for each item; 0 where no item is live. */
  static Derived<float[]> column(FixedOrder.Score value) {
    Update<float[]> update =
        (earlier, items, changed) -> {
          float[] column =
              earlier.length == items.size() ? earlier : Arrays.copyOf(earlier, items.size());
          for (int item : changed) {
            float now = items.live().get(item) ? (float) value.of(items, item) : 0;
            if (now != column[item]) {
              column = column == earlier ? earlier.clone() : column;
              column[item] = now;
            }
          }
          return column;
        };
    return new Derived<>(
        items -> update.apply(new float[0], items, Elements.of(items.live())), update);
  }

  /** Gives what a build would, at the cost of the changes. */
  @FunctionalInterface
  public interface Update<T> {
    /**
     * The value for these items.
     *
     * @param changed in rising order, the items that were added, replaced or removed since
     */
    T apply(T earlier, ItemIndex items, int[] changed);
  }
}
