package io.medley.solvers.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a function on many items at one moment. Most items share their values with others, as
 * they do a country or a price, so each list of values is evaluated once. It is for one thread.
 */
final class Evaluations {
  private static final int MOST_REMEMBERED = 20_000;

  /** A result, and the time before which it holds. */
  record Value(double number, long until) {}

  private static final Value NO_ITEM = new Value(Double.NaN, ItemFunction.NEVER);

  private final ItemFunction function;
  private final long now;
  private final boolean valuesRepeat;
  private final Map<List<@Nullable Object>, Value> known = new HashMap<>();

  Evaluations(ItemFunction function, long now) {
    this.function = function;
    this.now = now;
    valuesRepeat = !function.fields().contains("id");
  }

  long now() {
    return now;
  }

  Value of(@Nullable Entry item) {
    if (item == null) {
      return NO_ITEM;
    }
    List<@Nullable Object> values = function.valuesOf(item);
    Value value = valuesRepeat ? known.get(values) : null;
    if (value == null) {
      value = new Value(function.apply(values, now), function.nextChange(values, now));
      if (valuesRepeat && known.size() < MOST_REMEMBERED) {
        known.put(values, value);
      }
    }
    return value;
  }
}
