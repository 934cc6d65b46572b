package io.medley.expressions;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelIssue;
import dev.cel.common.CelValidationException;
import dev.cel.common.CelValidationResult;
import dev.cel.common.types.CelKind;
import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.rule.Expression;
import io.medley.solvers.rule.ExpressionLanguage;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads expressions as CEL, and keeps those that were read lately. */
@Internal
public final class CelLanguage implements ExpressionLanguage {
  /** The most characters in an expression. */
  static final int LONGEST = 2_000;

  private static final int CHARACTERS_KEPT = 100_000;

  /** What an expression takes beside its text, in characters. */
  private static final int OVERHEAD = 100;

  /** What to say in place of one of CEL's messages. */
  private record Advice(Pattern message, String words) {
    Advice(String message, String words) {
      this(Pattern.compile(message), words);
    }
  }

  /** For the habits that people bring from SQL, Python and word processors. */
  private static final List<Advice> ADVICE =
      List.of(
          new Advice("token recognition error at: '=", "compare with ==, !=, <= or >="),
          new Advice("token recognition error at: '[“”„‘’]", "write text in straight quotes"),
          new Advice(
              "token recognition error at: '[&|]|(mismatched|extraneous) input '(?i:and|or)'",
              "join conditions with && for 'and', and || for 'or'"),
          new Advice(
              "found no matching overload for '_[<>]=?_' applied to '\\(bool, (int|double)",
              "comparisons do not chain; write 10 < item.price && item.price < 50"));

  private record Written(String option, String text, boolean condition) {}

  private final Cache<Written, Expression> read =
      Caffeine.newBuilder()
          .maximumWeight(CHARACTERS_KEPT)
          .weigher((Written written, Expression unused) -> OVERHEAD + written.text().length())
          .executor(Runnable::run)
          .build();

  /** For the service loader. */
  public CelLanguage() {}

  @Override
  public Expression condition(String option, String text) {
    return read.get(new Written(option, text, true), CelLanguage::compile);
  }

  @Override
  public Expression number(String option, String text) {
    return read.get(new Written(option, text, false), CelLanguage::compile);
  }

  private static Expression compile(Written written) {
    String option = written.option();
    if (written.text().length() > LONGEST) {
      throw InvalidValueException.outOfRange(
          option,
          "%s has %s characters; the most is %s. Give long lists in context"
              .formatted(option, written.text().length(), LONGEST));
    }
    Tree parsed = new Tree(option, accepted(option, CelDialect.CEL.parse(written.text())));
    // The checker's own work can grow as fast as an evaluation's, so this comes first.
    Cost.require(parsed, Map.of());
    Tree checked =
        new Tree(
            option,
            accepted(option, CelDialect.CEL.check(CelDialect.withMixedBranches(parsed.ast()))));
    CelKind result = checked.ast().getResultType().kind();
    boolean fits =
        written.condition()
            ? result == CelKind.BOOL
            : result == CelKind.INT || result == CelKind.DOUBLE;
    if (!fits && result != CelKind.DYN) {
      throw Trial.wrongResult(checked, written.condition());
    }
    Expression expression = new CelExpression(checked, written.text(), written.condition());
    expression.requireKinds(Map.of(), Map.of());
    return expression;
  }

  private static CelAbstractSyntaxTree accepted(String option, CelValidationResult result) {
    try {
      return result.getAst();
    } catch (CelValidationException e) {
      CelIssue first = e.getErrors().get(0);
      throw Tree.mistake(
          option, Tree.inWords(first.getSourceLocation()), inPlainWords(first.getMessage()));
    }
  }

  private static String inPlainWords(String message) {
    for (Advice advice : ADVICE) {
      if (advice.message().matcher(message).lookingAt()) {
        return advice.words();
      }
    }
    return message.replace(
        " (in container '')", "; there are item.NAME, context.NAME, now and CEL's functions");
  }
}
