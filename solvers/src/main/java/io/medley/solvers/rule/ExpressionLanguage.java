package io.medley.solvers.rule;

import io.medley.solvers.Internal;

/**
 * Reads the text of {@code where} and {@code boost}. It is found by a {@link
 * java.util.ServiceLoader}, so that the solvers themselves need only the JDK. Any thread may call
 * it, and does so for each request, so it should remember what it has read.
 */
@Internal
public interface ExpressionLanguage {
  /**
   * Reads an expression that is true or false.
   *
   * @param option its name, for errors
   * @throws io.medley.solvers.InvalidValueException that gives the place of a mistake
   */
  Expression condition(String option, String text);

  /** As {@link #condition}, for one that gives a number. */
  Expression number(String option, String text);
}
