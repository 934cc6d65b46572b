package io.medley.expressions;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.ast.CelExpr.ExprKind.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the work of one evaluation before there is any. A short text can ask for a great deal,
 * by loops within loops or by doubling a value again and again.
 */
final class Cost {
  private static final int MOST_STEPS = 2_000;

  /** What an attribute's size is taken to be. */
  private static final int SIZE_OF_AN_ATTRIBUTE = 10;

  private static final int CHARACTERS_IN_A_UNIT = 64;

  /** A list is searched this many entries a step. */
  private static final int COMPARED_IN_A_STEP = 10;

  private static final Pattern REPEATS = Pattern.compile("\\{(?:\\d*,)?(\\d+),?\\}");

  /**
   * Upper bounds for a node.
   *
   * @param size of its value: a list's entries at all depths, where a long text counts as several
   */
  private record Bound(double steps, double size) {
    Bound plus(Bound other) {
      return new Bound(steps + other.steps, size + other.size);
    }
  }

  private final Tree tree;
  private final Map<String, Object> context;

  private Cost(Tree tree, Map<String, Object> context) {
    this.tree = tree;
    this.context = context;
  }

  /** Refuses the expression at the first place where it takes too much. */
  static void require(Tree tree, Map<String, Object> context) {
    new Cost(tree, context).of(tree.root(), Map.of());
  }

  /** The map has the sizes of the enclosing loops' variables. */
  private Bound of(CelExpr node, Map<String, Double> variables) {
    Bound bound =
        switch (node.getKind()) {
          case CONSTANT -> new Bound(1, sizeOf(Tree.literalText(node)));
          case IDENT -> new Bound(1, variables.getOrDefault(node.ident().name(), 1.0));
          case SELECT -> ofField(node.select().operand(), node.select().field(), variables);
          case LIST -> sum(node.list().elements(), variables);
          case MAP ->
              sum(
                  node.map().entries().stream()
                      .flatMap(entry -> Stream.of(entry.key(), entry.value()))
                      .toList(),
                  variables);
          case CALL -> ofCall(node, variables);
          case COMPREHENSION -> ofLoop(node, variables);
          default -> throw tree.mistake(node, "messages cannot be built here");
        };
    if (bound.steps() > MOST_STEPS || bound.size() > MOST_STEPS * COMPARED_IN_A_STEP) {
      throw tree.mistake(
          node,
          "this may take over "
              + MOST_STEPS
              + " steps for each item; use fewer loops, or 'in' to search a list");
    }
    return bound;
  }

  private Bound ofField(CelExpr holder, @Nullable String name, Map<String, Double> variables) {
    if (Tree.isVariable(holder, CelDialect.ITEM)) {
      return new Bound(1, SIZE_OF_AN_ATTRIBUTE);
    }
    return name != null && Tree.isVariable(holder, CelDialect.CONTEXT)
        ? new Bound(1, sizeOf(context.get(name)))
        : of(holder, variables);
  }

  private Bound ofCall(CelExpr call, Map<String, Double> variables) {
    List<CelExpr> operands = Tree.operands(call);
    if (operands.isEmpty()) {
      return new Bound(1, 1);
    }
    CelExpr last = operands.get(operands.size() - 1);
    if (Tree.function(call).equals("_[_]")) {
      return ofField(operands.get(0), Tree.literalText(last), variables)
          .plus(new Bound(of(last, variables).steps(), 0));
    }
    Bound all = sum(operands, variables);
    double reading = all.steps() + all.size() / COMPARED_IN_A_STEP;
    return switch (Tree.function(call)) {
      case "_+_", "_?_:_", "dyn", "string", "bytes" -> new Bound(reading, all.size());
      case "matches" -> new Bound(reading + stepsOfPattern(last), 1);
      default -> new Bound(reading, 1);
    };
  }

  private Bound ofLoop(CelExpr node, Map<String, Double> variables) {
    CelExpr.CelComprehension loop = node.comprehension();
    if (Set.of(CelDialect.ITEM, CelDialect.CONTEXT, CelDialect.NOW).contains(loop.iterVar())) {
      throw tree.mistake(node, "a loop's variable cannot be called " + loop.iterVar());
    }
    Bound range = of(loop.iterRange(), variables);
    Map<String, Double> inner = new HashMap<>(variables);
    inner.put(loop.iterVar(), range.size());
    Bound turn = of(loop.loopStep(), inner);
    boolean makesList = loop.accuInit().getKind() == Kind.LIST;
    return new Bound(
        range.steps() + range.size() * turn.steps(), makesList ? range.size() * turn.size() : 1);
  }

  /** Counted repeats are written out when a pattern is compiled, so nested ones multiply. */
  private double stepsOfPattern(CelExpr node) {
    String pattern = Tree.literalText(node);
    if (pattern == null) {
      throw tree.mistake(node, "a pattern must be written out, in quotes");
    }
    double copies = 1;
    for (Matcher repeat = REPEATS.matcher(pattern); repeat.find(); ) {
      copies *= Math.max(1, Double.parseDouble(repeat.group(1)));
    }
    if (copies <= MOST_STEPS) {
      try {
        Pattern.compile(pattern);
      } catch (PatternSyntaxException e) {
        throw tree.mistake(node, String.valueOf(e.getMessage()));
      }
    }
    return copies * pattern.length() / COMPARED_IN_A_STEP + pattern.length();
  }

  private Bound sum(List<CelExpr> nodes, Map<String, Double> variables) {
    return nodes.stream().map(node -> of(node, variables)).reduce(new Bound(1, 0), Bound::plus);
  }

  private static double sizeOf(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().mapToDouble(Cost::sizeOf).sum();
    }
    return value instanceof String text
        ? 1 + Math.floorDiv(text.length(), CHARACTERS_IN_A_UNIT)
        : 1;
  }
}
