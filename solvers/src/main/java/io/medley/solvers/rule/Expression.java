package io.medley.solvers.rule;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An expression about an item, a context and the time. Both of the first are maps whose values are
 * of the kinds that attributes have. Two that were read from the same text are equal, and any
 * number of threads may share one.
 */
@Internal
public interface Expression {
  /**
   * A value that it reads.
   *
   * @param optional whether the expression asks if there is such a value
   * @param place where it first stands, in words such as "line 1, column 6"
   */
  record Name(String name, boolean optional, String place) {}

  /** All that it reads of the item. */
  List<Name> itemNames();

  /** All that it reads of the context. */
  List<Name> contextNames();

  /** Whether its value can change through time alone. */
  boolean readsTime();

  /** The parts that "and" joins at its top; if there are none, itself. */
  List<Expression> terms();

  /** Refuses it if one item would take too much work under this context. */
  void requireAffordable(Map<String, Object> context);

  /** Refuses it if it treats one of these values as another kind. Any value may be absent. */
  void requireKinds(Map<String, Object> item, Map<String, Object> context);

  /**
   * Its value, or null if it has none, as after a division by zero.
   *
   * @param now in milliseconds since 1970
   */
  @Nullable Object evaluate(Map<String, Object> item, Map<String, Object> context, long now);

  /** A time after now before which its value stays as it is; {@link Long#MAX_VALUE} for ever. */
  long nextChange(Map<String, Object> item, Map<String, Object> context, long now);
}
