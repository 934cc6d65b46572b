package io.medley.tables.table;

import io.medley.solvers.Internal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;

/** What all cells have in common, whatever they hold. */
@Internal
public final class Cells {
  private static final Set<String> ABSENT = Set.of("na", "n/a", "#n/a", "null", "none", "\\n");

  private static final Set<String> UNKNOWN = Set.of("nan", "nat", "tbd", "tba", "?", "unknown");

  private Cells() {}

  /** A part of the text, without the spaces and the invisible padding at its ends. */
  public static String trimmed(String text, int from, int to) {
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  public static String trimmed(String text) {
    return trimmed(text, 0, text.length());
  }

  /** The text with each accent in one form, whichever system wrote it. */
  public static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** Whether a cell says that it has no value, as R, SQL and spreadsheets put it. */
  public static boolean isAbsent(String cell) {
    return cell.isEmpty()
        || (cell.length() <= 4
            && !Character.isDigit(cell.charAt(0))
            && ABSENT.contains(cell.toLowerCase(Locale.ROOT)));
  }

  /** Whether a cell is absent, or says that its number or time is not known yet. */
  public static boolean isUnknown(String cell) {
    return isAbsent(cell)
        || (!Character.isDigit(cell.charAt(0)) && UNKNOWN.contains(cell.toLowerCase(Locale.ROOT)));
  }

  /** Whether a cell can be a number or a time in any form, and is no mere word. */
  public static boolean hasDigit(String cell) {
    return cell.chars().anyMatch(Character::isDigit);
  }

  private static boolean isPadding(char c) {
    if (c > ' ' && c < 0xA0) {
      return false;
    }
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == 0
        || c == 0x1A
        || c == 0x200B
        || c == 0xFEFF;
  }
}
