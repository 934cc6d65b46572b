package io.medley.expressions;

import dev.cel.common.ast.CelExpr;
import io.medley.solvers.rule.Expression;
import io.medley.solvers.rule.Expression.Name;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A checked expression in CEL, or one of its terms. */
final class CelExpression implements Expression {
  private final Tree tree;
  private final String wholeText;
  private final boolean condition;
  private final List<Name> itemNames;
  private final List<Name> contextNames;
  private final Evaluator evaluator;
  private final TimeDependence time;
  private final List<Expression> terms;

  /** The kinds of values that last passed a trial, which spares most requests another. */
  private volatile List<String> triedKinds = List.of("none");

  CelExpression(Tree tree, String wholeText, boolean condition) {
    this(tree, wholeText, condition, true);
  }

  private CelExpression(Tree tree, String wholeText, boolean condition, boolean whole) {
    this.tree = tree;
    this.wholeText = wholeText;
    this.condition = condition;
    itemNames = tree.names(CelDialect.ITEM);
    contextNames = tree.names(CelDialect.CONTEXT);
    evaluator = tree.evaluator();
    time = new TimeDependence(tree);
    terms =
        whole && Tree.function(tree.root()).equals("_&&_")
            ? joinedByAnd(tree.root())
                .<Expression>map(term -> new CelExpression(tree.at(term), wholeText, true, false))
                .toList()
            : List.of();
  }

  @Override
  public List<Name> itemNames() {
    return itemNames;
  }

  @Override
  public List<Name> contextNames() {
    return contextNames;
  }

  @Override
  public boolean readsTime() {
    return time.exists();
  }

  @Override
  public List<Expression> terms() {
    return terms.isEmpty() ? List.of(this) : terms;
  }

  @Override
  public void requireAffordable(Map<String, Object> context) {
    Cost.require(tree, context);
  }

  @Override
  public void requireKinds(Map<String, Object> item, Map<String, Object> context) {
    List<String> kinds =
        Stream.concat(
                itemNames.stream().map(name -> Trial.kindOf(item.get(name.name()))),
                contextNames.stream().map(name -> Trial.kindOf(context.get(name.name()))))
            .toList();
    if (!kinds.equals(triedKinds)) {
      new Trial(tree, item, context).run(condition);
      triedKinds = kinds;
    }
  }

  @Override
  public @Nullable Object evaluate(
      Map<String, Object> item, Map<String, Object> context, long now) {
    return evaluator.value(item, context, now);
  }

  @Override
  public long nextChange(Map<String, Object> item, Map<String, Object> context, long now) {
    return time.nextChange(item, context, now);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CelExpression that
        && wholeText.equals(that.wholeText)
        && tree.root().id() == that.tree.root().id()
        && condition == that.condition;
  }

  @Override
  public int hashCode() {
    return 31 * wholeText.hashCode() + Long.hashCode(tree.root().id());
  }

  private static Stream<CelExpr> joinedByAnd(CelExpr node) {
    return Tree.function(node).equals("_&&_")
        ? node.call().args().stream().flatMap(CelExpression::joinedByAnd)
        : Stream.of(node);
  }
}
