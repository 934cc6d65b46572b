package io.medley.tables.input;

import io.medley.solvers.Internal;

/** Makes users' text safe to show on a terminal. */
@Internal
public final class TerminalText {
  private TerminalText() {}

  /**
   * The text on one line: tabs and line ends become spaces, and whatever else could move the cursor
   * or reorder the line becomes U+FFFD.
   */
  public static String safe(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\t' || c == '\n' || c == '\r' || c == 0x2028 || c == 0x2029) {
        safe.append(' ');
      } else {
        safe.append(isControl(c) ? (char) 0xFFFD : c);
      }
    }
    return safe.toString();
  }

  /** Whether a terminal may act on this character instead of showing it. */
  public static boolean isControl(char c) {
    boolean reorders = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return Character.isISOControl(c) || reorders || c == 0x2028 || c == 0x2029;
  }
}
