package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Tells which spellings are the same label. */
@Internal
public final class LabelKey {
  private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");
  private static final Pattern INVISIBLE = Pattern.compile("[\\u200B\\u2060\\uFEFF]");

  private LabelKey() {}

  /**
   * What is left of a label without its letter case, stray spaces and a final full stop. Labels
   * with equal keys are one label.
   */
  public static String of(String label) {
    String tidy = isTidyAscii(label) ? label : tidied(label);
    String key = tidy.toLowerCase(Locale.ROOT);
    return key.length() > 1 && key.endsWith(".") ? key.substring(0, key.length() - 1) : key;
  }

  private static String tidied(String label) {
    String visible =
        INVISIBLE.matcher(Normalizer.normalize(label, Normalizer.Form.NFKC)).replaceAll("");
    return SPACES.matcher(visible).replaceAll(" ").strip();
  }

  /** Most labels are, which spares them the patterns. */
  private static boolean isTidyAscii(String label) {
    char before = ' ';
    for (int i = 0; i < label.length(); i++) {
      char letter = label.charAt(i);
      if (letter < ' ' || letter > '~' || (letter == ' ' && before == ' ')) {
        return false;
      }
      before = letter;
    }
    return before != ' ';
  }
}
