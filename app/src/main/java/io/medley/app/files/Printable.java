package io.medley.app.files;

import io.medley.schemas.Text;

/** Makes users' text safe to show on a terminal. */
public final class Printable {
  private Printable() {}

  /**
   * The text on one line: tabs and line ends become spaces, and whatever else could move the cursor
   * or reorder the line becomes U+FFFD.
   */
  public static String of(String text) {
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

  /** The text in quotes and cut short, for a message. */
  public static String quoted(String text) {
    return Text.quoted(text);
  }

  /** Whether a terminal may act on this character instead of showing it. */
  public static boolean isControl(char c) {
    boolean reorders = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return Character.isISOControl(c) || reorders || c == 0x2028 || c == 0x2029;
  }
}
