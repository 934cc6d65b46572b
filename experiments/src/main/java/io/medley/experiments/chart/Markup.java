package io.medley.experiments.chart;

import java.util.Locale;

/** Builds SVG and HTML in which text stays text. */
public final class Markup {
  private Markup() {}

  /** The text, safe inside an element or a quoted attribute; what XML forbids becomes U+FFFD. */
  public static String escape(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              switch (c) {
                case '&', '<', '>', '"', '\'', '\t', '\n' -> safe.append("&#" + c + ";");
                default -> safe.appendCodePoint(isForbidden(c) ? 0xFFFD : c);
              }
            });
    return safe.toString();
  }

  /** Fills a format in any locale, escaping every argument that is a string. */
  @SuppressWarnings("AnnotateFormatMethod") // Templates are text blocks, checked by the tests.
  public static String fill(String template, Object... arguments) {
    Object[] safe = arguments.clone();
    for (int i = 0; i < safe.length; i++) {
      safe[i] = safe[i] instanceof String text ? escape(text) : safe[i];
    }
    return String.format(Locale.ROOT, template, safe);
  }

  private static boolean isForbidden(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.SURROGATE
        || c == 0xFFFE
        || c == 0xFFFF;
  }
}
