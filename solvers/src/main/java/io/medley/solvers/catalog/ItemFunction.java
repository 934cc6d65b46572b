package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A number that some of an item's fields and the time decide. A catalogue keeps its {@link Results}
 * for all items, so two that give the same numbers should be equal. Any thread may call it.
 */
@Internal
public interface ItemFunction {
  /** The time of a change that never comes. */
  long NEVER = Long.MAX_VALUE;

  /** The names of all that it reads; see {@link Entry#field}. */
  List<String> fields();

  /**
   * Its value.
   *
   * @param values of those fields; null where the item has none
   * @param now in milliseconds since 1970
   */
  double apply(List<@Nullable Object> values, long now);

  /** Whether all that matters is if its value is 0, which an item then fails. */
  default boolean isCondition() {
    return false;
  }

  /** Whether {@link #nextChange} is ever anything but {@link #NEVER}. */
  default boolean readsTime() {
    return false;
  }

  /** A time after now before which its value stays as it is. */
  default long nextChange(List<@Nullable Object> values, long now) {
    return NEVER;
  }

  /** Whether the other's results will be of no more use, now that this one has come. */
  default boolean replaces(ItemFunction other) {
    return false;
  }

  /** About how much memory it keeps alive. */
  default long bytes() {
    return 0;
  }

  /** The item's values of its fields. */
  default List<@Nullable Object> valuesOf(Entry item) {
    List<String> fields = fields();
    @Nullable Object[] values = new Object[fields.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = item.field(fields.get(i));
    }
    return Arrays.asList(values);
  }
}
