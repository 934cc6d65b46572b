package io.medley.tables;

import io.medley.schemas.Text;
import io.medley.tables.input.TerminalText;

/** Makes users' text safe to show on a terminal. */
public final class Printable {
  private Printable() {}

  /**
   * The text on one line: tabs and line ends become spaces, and whatever else could move the cursor
   * or reorder the line becomes U+FFFD.
   */
  public static String of(String text) {
    return TerminalText.safe(text);
  }

  /** The text in quotes and cut short, for a message. */
  public static String quoted(String text) {
    return Text.quoted(text);
  }

  /** Whether a terminal may act on this character instead of showing it. */
  public static boolean isControl(char c) {
    return TerminalText.isControl(c);
  }
}
