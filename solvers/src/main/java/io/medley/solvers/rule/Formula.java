package io.medley.solvers.rule;

import io.medley.solvers.catalog.ItemFunction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An expression as a function of an item. Where a value is missing that it does not ask after, or
 * it has no result, the item fails a condition and gets no boost.
 *
 * @param context just the values that it reads, so that other values make no other function
 */
record Formula(
    Expression expression, Map<String, Object> context, boolean isCondition, List<String> fields)
    implements ItemFunction {

  private static final double HIGHEST_BOOST = 1e12;

  /** A boost that fades would otherwise be worked out for all items each second. */
  private static final long BOOST_STEP_MILLIS = 60_000;

  /** What a text takes beside its characters. */
  private static final int BYTES_OF_A_TEXT = 48;

  static Formula of(Expression expression, Map<String, Object> context, boolean isCondition) {
    Map<String, Object> read = new HashMap<>(context);
    read.keySet().retainAll(names(expression.contextNames()));
    return new Formula(expression, read, isCondition, names(expression.itemNames()));
  }

  @Override
  public double apply(List<@Nullable Object> values, long now) {
    Map<String, Object> item = item(values);
    Object result = lacksAny(item) ? null : expression.evaluate(item, context, now);
    if (isCondition) {
      return Boolean.TRUE.equals(result) ? 1 : 0;
    }
    double boost = result instanceof Number number ? number.doubleValue() : Double.NaN;
    return Double.isNaN(boost) ? 1 : Math.max(0, Math.min(HIGHEST_BOOST, boost));
  }

  @Override
  public boolean readsTime() {
    return expression.readsTime();
  }

  @Override
  public long nextChange(List<@Nullable Object> values, long now) {
    if (!readsTime()) {
      return NEVER;
    }
    Map<String, Object> item = item(values);
    long next = lacksAny(item) ? NEVER : expression.nextChange(item, context, now);
    return isCondition
        ? next
        : Math.max(next, now - Math.floorMod(now, BOOST_STEP_MILLIS) + BOOST_STEP_MILLIS);
  }

  @Override
  public long bytes() {
    return context.values().stream()
        .flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.of(value))
        .mapToLong(
            value -> BYTES_OF_A_TEXT + (value instanceof String text ? 2L * text.length() : 0))
        .sum();
  }

  private Map<String, Object> item(List<@Nullable Object> values) {
    Map<String, Object> item = new HashMap<>(4);
    for (int i = 0; i < fields.size(); i++) {
      Object value = values.get(i);
      if (value != null) {
        item.put(fields.get(i), value);
      }
    }
    return item;
  }

  private boolean lacksAny(Map<String, Object> item) {
    return lacksAny(expression.itemNames(), item) || lacksAny(expression.contextNames(), context);
  }

  private static boolean lacksAny(List<Expression.Name> names, Map<String, Object> values) {
    for (Expression.Name name : names) {
      if (!name.optional() && !values.containsKey(name.name())) {
        return true;
      }
    }
    return false;
  }

  private static List<String> names(List<Expression.Name> names) {
    return names.stream().map(Expression.Name::name).toList();
  }
}
