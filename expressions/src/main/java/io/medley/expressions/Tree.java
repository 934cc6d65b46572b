package io.medley.expressions;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelSourceLocation;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.ast.CelExpr.ExprKind.Kind;
import dev.cel.common.navigation.CelNavigableExpr;
import dev.cel.common.navigation.TraversalOrder;
import dev.cel.runtime.CelEvaluationException;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.rule.Expression.Name;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An expression's syntax tree, or a branch of it.
 *
 * @param option the option that it is the value of
 */
record Tree(String option, CelAbstractSyntaxTree ast) {
  private static final int LONGEST_FAULT = 300;

  CelExpr root() {
    return ast.getExpr();
  }

  /** Every node, each after its children. */
  List<CelNavigableExpr> nodes() {
    return CelNavigableExpr.fromExpr(root()).allNodes(TraversalOrder.POST_ORDER).toList();
  }

  /** The branch that starts at this node of a checked tree. */
  Tree at(CelExpr node) {
    return new Tree(
        option,
        CelAbstractSyntaxTree.newCheckedAst(
            node, ast.getSource(), ast.getReferenceMap(), ast.getTypeMap()));
  }

  /** What evaluates a checked tree. */
  Evaluator evaluator() {
    try {
      return new Evaluator(CelDialect.CEL.createProgram(ast));
    } catch (CelEvaluationException e) {
      throw mistake(root(), String.valueOf(e.getMessage()));
    }
  }

  /** The names that it reads of {@code item} or of {@code context}. */
  List<Name> names(String variable) {
    Map<String, Name> names = new LinkedHashMap<>();
    for (CelNavigableExpr node : nodes()) {
      if (isVariable(node.expr(), variable)) {
        Name name = nameIn(node.parent().orElse(node).expr(), variable);
        names.merge(
            name.name(),
            name,
            (first, next) ->
                new Name(first.name(), first.optional() || next.optional(), first.place()));
      }
    }
    return List.copyOf(names.values());
  }

  /** Whether it names this variable anywhere. */
  boolean reads(String variable) {
    return nodes().stream().anyMatch(node -> isVariable(node.expr(), variable));
  }

  InvalidValueException mistake(CelExpr node, String fault) {
    return mistake(option, placeOf(node), fault);
  }

  static InvalidValueException mistake(String option, String place, String fault) {
    String brief =
        fault.length() > LONGEST_FAULT ? fault.substring(0, LONGEST_FAULT) + "..." : fault;
    return InvalidValueException.outOfRange(option, option + " at " + place + ": " + brief);
  }

  static String inWords(CelSourceLocation location) {
    return "line %s, column %s"
        .formatted(Math.max(1, location.getLine()), Math.max(0, location.getColumn()) + 1);
  }

  static boolean isVariable(CelExpr node, String variable) {
    return node.getKind() == Kind.IDENT && node.ident().name().equals(variable);
  }

  /** The function or operator that the node calls; empty if it is no call. */
  static String function(CelExpr node) {
    return node.callOrDefault().function();
  }

  /** A call's arguments, after the value that it is called on if there is one. */
  static List<CelExpr> operands(CelExpr call) {
    return Stream.concat(call.call().target().stream(), call.call().args().stream()).toList();
  }

  /** The node's text if it is a literal one, and otherwise null. */
  static @Nullable String literalText(CelExpr node) {
    return node.constantOrDefault().getKind() == CelConstant.Kind.STRING_VALUE
        ? node.constant().stringValue()
        : null;
  }

  /** Whether the node is part of a macro such as {@code exists}, and may read its variable. */
  static boolean isInLoop(CelNavigableExpr node) {
    return node.parent()
        .map(parent -> parent.getKind() == Kind.COMPREHENSION || isInLoop(parent))
        .orElse(false);
  }

  /** Names must be written out: results are kept by them, and a context must not choose one. */
  private Name nameIn(CelExpr access, String variable) {
    if (access.getKind() == Kind.SELECT) {
      return new Name(access.select().field(), access.select().testOnly(), placeOf(access));
    }
    boolean asks = function(access).equals("@in");
    if (asks || function(access).equals("_[_]")) {
      String name = literalText(access.call().args().get(asks ? 0 : 1));
      if (name != null) {
        return new Name(name, asks, placeOf(access));
      }
    }
    throw mistake(
        access, "%s needs a name after it, as in %1$s.name or %1$s['a name']".formatted(variable));
  }

  private String placeOf(CelExpr node) {
    int offset = ast.getSource().getPositionsMap().getOrDefault(node.id(), 0);
    return inWords(ast.getSource().getOffsetLocation(offset).orElse(CelSourceLocation.NONE));
  }
}
