package io.medley.expressions;

import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out when an expression's value can next change through {@code now} alone, so that nothing
 * has to be evaluated again before that.
 *
 * <p>Sums and differences with {@code now} move in step with it. What is done with such a value
 * decides: a comparison changes when its sides meet, and {@code getHours()} and its like at the
 * next whole unit. Anything else is looked at again each second.
 */
final class TimeDependence {
  private static final long NEVER = Long.MAX_VALUE;
  private static final long SECOND = 1_000;
  private static final long MINUTE = 60 * SECOND;
  private static final long HOUR = 60 * MINUTE;

  /** Every time zone starts its hours and its days at a whole quarter of an hour. */
  private static final long QUARTER = 15 * MINUTE;

  private static final Set<String> COMPARISONS =
      Set.of("_<_", "_<=_", "_>_", "_>=_", "_==_", "_!=_");

  /** Gives the milliseconds until one use of {@code now} changes its result. */
  private interface Use {
    long millisLeft(Map<String, Object> item, Map<String, Object> context, long now);
  }

  private final List<Use> uses = new ArrayList<>();

  TimeDependence(Tree tree) {
    for (CelNavigableExpr node : tree.nodes()) {
      if (Tree.isVariable(node.expr(), CelDialect.NOW)) {
        uses.add(useOf(node, tree));
      }
    }
  }

  boolean exists() {
    return !uses.isEmpty();
  }

  long nextChange(Map<String, Object> item, Map<String, Object> context, long now) {
    long left = NEVER;
    for (Use use : uses) {
      left = Math.min(left, use.millisLeft(item, context, now));
    }
    return left == NEVER ? NEVER : now + Math.max(1, left);
  }

  private static Use useOf(CelNavigableExpr moving, Tree tree) {
    CelNavigableExpr user = moving.parent().orElse(null);
    if (user != null && !Tree.isInLoop(moving)) {
      String function = Tree.function(user.expr());
      if (function.equals("_+_") || function.equals("_-_")) {
        return useOf(user, tree);
      } else if (COMPARISONS.contains(function)) {
        List<CelExpr> sides = Tree.operands(user.expr());
        return untilEqual(tree.at(sides.get(0)).evaluator(), tree.at(sides.get(1)).evaluator());
      } else if (function.startsWith("get") && !function.endsWith("econds")) {
        return untilNextUnit(tree.at(moving.expr()).evaluator(), function);
      }
    }
    return (item, context, now) -> SECOND - Math.floorMod(now, SECOND);
  }

  private static Use untilEqual(Evaluator left, Evaluator right) {
    return (item, context, now) -> {
      double gap = millis(left.value(item, context, now)) - millis(right.value(item, context, now));
      double next =
          millis(left.value(item, context, now + 1)) - millis(right.value(item, context, now + 1));
      double wait = gap / (gap - next);
      return wait >= 0 && Double.isFinite(wait) ? (long) wait : NEVER;
    };
  }

  private static Use untilNextUnit(Evaluator moving, String getter) {
    return (item, context, now) -> {
      Object value = moving.value(item, context, now);
      double speed = millis(moving.value(item, context, now + 1)) - millis(value);
      if (!(Math.abs(speed) > 0)) {
        return NEVER;
      }
      long unit = getter.equals("getMinutes") ? MINUTE : value instanceof Duration ? HOUR : QUARTER;
      long ahead = Math.floorMod((long) (-Math.signum(speed) * millis(value)), unit);
      return (long) (ahead / Math.abs(speed));
    };
  }

  /** NaN for anything but a time or a duration, which no later time makes one. */
  private static double millis(@Nullable Object value) {
    if (value instanceof Instant time) {
      return (double) time.toEpochMilli();
    }
    return value instanceof Duration duration ? (double) duration.toMillis() : Double.NaN;
  }
}
