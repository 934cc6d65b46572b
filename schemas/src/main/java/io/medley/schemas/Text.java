package io.medley.schemas;

/** Makes other people's text fit to stand in a message, a header or a log. */
public final class Text {
  private static final int QUOTED_LENGTH = 80;

  private Text() {}

  /** The start of the text, on one line, in quotes. */
  public static String quoted(String text) {
    return "'" + oneLine(text, QUOTED_LENGTH) + "'";
  }

  /** At most {@code most} characters of the text, with control characters spelled out. */
  public static String oneLine(String text, int most) {
    StringBuilder line = new StringBuilder();
    text.codePoints()
        .limit(most)
        .forEach(c -> line.append(isControl(c) ? "<U+%04X>".formatted(c) : Character.toString(c)));
    return text.codePointCount(0, text.length()) > most ? line + "..." : line.toString();
  }

  private static boolean isControl(int c) {
    int type = Character.getType(c);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
