package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.function.Function;

/**
 * Something that is worked out from all items and the model, such as a column or an order. {@link
 * ItemIndex#get} builds it once, and from then on updates it by the items that have changed. Keep
 * each in a constant. Its value must never change, and must not keep the index.
 */
@Internal
public record Derived<T>(Function<ItemIndex, T> build, Update<T> update) {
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
