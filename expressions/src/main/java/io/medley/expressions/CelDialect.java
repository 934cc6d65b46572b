package io.medley.expressions;

import dev.cel.bundle.Cel;
import dev.cel.bundle.CelBuilder;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelFunctionDecl;
import dev.cel.common.CelMutableAst;
import dev.cel.common.CelOptions;
import dev.cel.common.CelOverloadDecl;
import dev.cel.common.ast.CelExpr.ExprKind.Kind;
import dev.cel.common.ast.CelMutableExpr;
import dev.cel.common.ast.CelMutableExpr.CelMutableCall;
import dev.cel.common.navigation.CelNavigableMutableExpr;
import dev.cel.common.types.CelType;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelFunctionBinding;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/**
 * CEL as Medley sets it up. An attribute's number is always a double, and people write {@code 2}
 * for it, so whole numbers and doubles mix, which standard CEL refuses.
 */
final class CelDialect {
  static final String ITEM = "item";
  static final String CONTEXT = "context";
  static final String NOW = "now";

  private static final int DEEPEST = 100;

  /**
   * {@link Cost} takes an item's lists to be short. This stops the loops over those that are not.
   */
  private static final int MOST_ITERATIONS = 5_000;

  static final Cel CEL = build();

  private CelDialect() {}

  /** The same tree, in which the branches of {@code ? :} may be a whole number and a double. */
  static CelAbstractSyntaxTree withMixedBranches(CelAbstractSyntaxTree parsed) {
    CelMutableAst ast = CelMutableAst.fromCelAst(parsed);
    List<CelMutableExpr> nodes =
        CelNavigableMutableExpr.fromExpr(ast.expr()).allNodes().map(node -> node.expr()).toList();
    long id = nodes.stream().mapToLong(CelMutableExpr::id).max().orElseThrow();
    for (CelMutableExpr node : nodes) {
      if (node.getKind() == Kind.CALL && node.call().function().equals("_?_:_")) {
        CelMutableCall untyped = CelMutableCall.create("dyn", node.call().args().get(1));
        node.call().setArg(1, CelMutableExpr.ofCall(++id, untyped));
      }
    }
    return CelAbstractSyntaxTree.newParsedAst(ast.toParsedAst().getExpr(), parsed.getSource());
  }

  private static Cel build() {
    CelType values = MapType.create(SimpleType.STRING, SimpleType.DYN);
    CelBuilder cel =
        CelFactory.plannerCelBuilder()
            .setOptions(
                CelOptions.current()
                    .enableHeterogeneousNumericComparisons(true)
                    .maxParseRecursionDepth(DEEPEST)
                    .comprehensionMaxIterations(MOST_ITERATIONS)
                    .build())
            .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
            .addVar(ITEM, values)
            .addVar(CONTEXT, values)
            .addVar(NOW, SimpleType.TIMESTAMP);
    addMixed(cel, "_+_", (a, b) -> a + b);
    addMixed(cel, "_-_", (a, b) -> a - b);
    addMixed(cel, "_*_", (a, b) -> a * b);
    addMixed(cel, "_/_", (a, b) -> a / b);
    addMixed(cel, "_%_", (a, b) -> a % b);
    return cel.build();
  }

  @SuppressWarnings("Immutable") // The operators have no state.
  private static void addMixed(CelBuilder cel, String function, DoubleBinaryOperator operator) {
    String doubleFirst = function + "double_int";
    String intFirst = function + "int_double";
    cel.addFunctionDeclarations(
            CelFunctionDecl.newFunctionDeclaration(
                function,
                CelOverloadDecl.newGlobalOverload(
                    doubleFirst, SimpleType.DOUBLE, SimpleType.DOUBLE, SimpleType.INT),
                CelOverloadDecl.newGlobalOverload(
                    intFirst, SimpleType.DOUBLE, SimpleType.INT, SimpleType.DOUBLE)))
        .addFunctionBindings(
            CelFunctionBinding.fromOverloads(
                function,
                CelFunctionBinding.from(
                    doubleFirst,
                    Double.class,
                    Long.class,
                    (a, b) -> operator.applyAsDouble(a, b.doubleValue())),
                CelFunctionBinding.from(
                    intFirst,
                    Long.class,
                    Double.class,
                    (a, b) -> operator.applyAsDouble(a.doubleValue(), b))));
  }
}
