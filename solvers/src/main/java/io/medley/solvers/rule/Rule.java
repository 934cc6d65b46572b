package io.medley.solvers.rule;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.ItemFunction;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/**
 * A {@code where} or a {@code boost}, under the context that it was given with.
 *
 * @param option the name of that option
 */
@Internal
public record Rule(String option, String text, Expression expression, Map<String, Object> context) {
  private static final String WHERE = "where";
  private static final String BOOST = "boost";
  private static final int QUOTED_LENGTH = 80;

  /** Nothing is loaded until a rule is used. */
  private static final class Installed {
    static final Optional<ExpressionLanguage> LANGUAGE =
        ServiceLoader.load(ExpressionLanguage.class, Rule.class.getClassLoader()).findFirst();
  }

  /** Checks that one item takes a bounded amount of work. */
  public Rule {
    expression.requireAffordable(context);
  }

  /** Reads a condition; null if there is no text. */
  public static @Nullable Rule where(@Nullable String text, Map<String, Object> context) {
    return text == null || text.isBlank()
        ? null
        : new Rule(WHERE, text, language(WHERE).condition(WHERE, text), context);
  }

  /** Reads a number; null if there is no text. */
  public static @Nullable Rule boost(@Nullable String text, Map<String, Object> context) {
    return text == null || text.isBlank()
        ? null
        : new Rule(BOOST, text, language(BOOST).number(BOOST, text), context);
  }

  /**
   * What a catalogue keeps results for: a boost itself, or each term of a condition. So a term that
   * reads no context is evaluated once for all contexts.
   */
  public List<ItemFunction> functions() {
    return expression.terms().stream()
        .<ItemFunction>map(term -> Formula.of(term, context, option.equals(WHERE)))
        .toList();
  }

  /** Whether the item meets this condition at a time. */
  public boolean holdsFor(Entry item, long now) {
    return functions().stream().allMatch(term -> term.apply(term.valuesOf(item), now) != 0);
  }

  /** When time alone may next change its value for the item. */
  public long nextChange(Entry item, long now) {
    return functions().stream()
        .mapToLong(term -> term.nextChange(term.valuesOf(item), now))
        .min()
        .orElseThrow();
  }

  /** The option and its text, for a message. */
  public String inWords() {
    boolean whole = text.codePointCount(0, text.length()) <= QUOTED_LENGTH;
    return option
        + " "
        + (whole ? text : text.substring(0, text.offsetByCodePoints(0, QUOTED_LENGTH)) + "...");
  }

  private static ExpressionLanguage language(String option) {
    return Installed.LANGUAGE.orElseThrow(
        () ->
            InvalidValueException.missing(
                option, option + " needs io.medley:medley-expressions on the class path"));
  }
}
