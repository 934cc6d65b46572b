package io.medley.expressions;

import dev.cel.common.CelErrorCode;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.ast.CelExpr.ExprKind.Kind;
import dev.cel.common.navigation.CelNavigableExpr;
import dev.cel.runtime.CelEvaluationException;
import io.medley.solvers.InvalidValueException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the mistakes that would fail every item in silence, such as a price that is compared with
 * text. CEL's checker cannot, since it does not know the attributes. So each operation is tried by
 * itself, on example values.
 */
record Trial(Tree tree, Map<String, Object> item, Map<String, Object> context) {
  private static final String UNKNOWN = "an unknown value";
  private static final String TRUTH = "true or false";
  private static final String NUMBER = "a number";

  /** Refuses the expression at its first such mistake. */
  void run(boolean condition) {
    List<CelNavigableExpr> nodes = tree.nodes();
    // An expression that asks for a value's type may well have a branch for another.
    if (nodes.stream().anyMatch(node -> Tree.function(node.expr()).equals("type"))) {
      return;
    }
    for (CelNavigableExpr node : nodes) {
      if (node.getKind() == Kind.CALL && !Tree.isInLoop(node)) {
        tryCall(node.expr());
      }
    }
    if (differ(kindOf(valueOf(tree.root())), condition ? TRUTH : NUMBER)) {
      throw wrongResult(tree, condition);
    }
  }

  static InvalidValueException wrongResult(Tree tree, boolean condition) {
    return tree.mistake(tree.root(), "the result must be " + (condition ? TRUTH : NUMBER));
  }

  static String kindOf(@Nullable Object value) {
    if (value instanceof Number) {
      return NUMBER;
    } else if (value instanceof Boolean) {
      return TRUTH;
    } else if (value instanceof String) {
      return "text";
    } else if (value instanceof Instant) {
      return "a time";
    } else if (value instanceof Duration) {
      return "a duration";
    }
    return value instanceof List ? "a list" : UNKNOWN;
  }

  private void tryCall(CelExpr call) {
    List<CelExpr> operands = Tree.operands(call);
    if (Tree.function(call).equals("_==_") && operands.stream().anyMatch(Trial::isNull)) {
      throw tree.mistake(call, "no value is null; write !has(item.NAME) for one that is absent");
    }
    List<String> kinds = operands.stream().map(operand -> kindOf(valueOf(operand))).toList();
    boolean wrong =
        switch (Tree.function(call)) {
          case "_&&_", "_||_" -> kinds.stream().anyMatch(kind -> differ(kind, TRUTH));
          case "_?_:_" -> differ(kinds.get(0), TRUTH);
          case "_==_", "_!=_" -> differ(kinds.get(0), kinds.get(1));
          case "@in" ->
              differ(kinds.get(1), "a list") || holdsOnlyOtherKinds(operands.get(1), kinds.get(0));
          default -> !kinds.contains(UNKNOWN) && refusesKinds(call);
        };
    if (wrong) {
      List<String> known = kinds.stream().filter(kind -> !kind.equals(UNKNOWN)).toList();
      throw tree.mistake(
          call,
          "'%s' cannot be used on %s"
                  .formatted(
                      Tree.function(call).replaceAll("[_@]", ""), String.join(" and ", known))
              + (known.contains("a time") && known.contains("text")
                  ? "; write a time as timestamp('2030-01-31T00:00:00Z')"
                  : "")
              + (Tree.function(call).equals("@in") && known.contains("a list")
                  ? " of other values"
                  : ""));
    }
  }

  private static boolean isNull(CelExpr node) {
    return node.getKind() == Kind.CONSTANT
        && node.constant().getKind() == CelConstant.Kind.NULL_VALUE;
  }

  private boolean holdsOnlyOtherKinds(CelExpr list, String kind) {
    return valueOf(list) instanceof List<?> entries
        && !entries.isEmpty()
        && entries.stream().allMatch(entry -> differ(kindOf(entry), kind));
  }

  /** Another error counts only where no other value could take the place of the examples. */
  private boolean refusesKinds(CelExpr call) {
    Tree branch = tree.at(call);
    try {
      branch.evaluator().valueOrThrow(item, context, 0);
      return false;
    } catch (CelEvaluationException e) {
      if (e.getErrorCode() == CelErrorCode.OVERLOAD_NOT_FOUND) {
        return true;
      } else if (Stream.of(CelDialect.ITEM, CelDialect.CONTEXT, CelDialect.NOW)
          .anyMatch(branch::reads)) {
        return false;
      }
      throw tree.mistake(
          call,
          switch (Tree.function(call)) {
            case "duration" -> "a duration is written in h, m and s, such as '72h' or '1h30m'";
            case "timestamp" -> "a time is written in full, such as '2030-01-31T00:00:00Z'";
            default -> String.valueOf(e.getMessage()).replaceFirst("^evaluation error.*?: ", "");
          });
    }
  }

  private @Nullable Object valueOf(CelExpr node) {
    return tree.at(node).evaluator().value(item, context, 0);
  }

  private static boolean differ(String kind, String other) {
    return !kind.equals(other) && !kind.equals(UNKNOWN) && !other.equals(UNKNOWN);
  }
}
