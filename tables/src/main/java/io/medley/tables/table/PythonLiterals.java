package io.medley.tables.table;

import io.medley.solvers.Internal;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Respells what Python prints for lists and dictionaries, where JSON spells it otherwise. */
@Internal
public final class PythonLiterals {
  private static final Map<String, String> WORDS =
      Map.of("None", "null", "True", "true", "False", "false", "nan", "null", "u", "");

  // As in np.float32(0.5) and Decimal('0.5'); then as in array([...], dtype=float32).
  private static final Pattern SCALAR_TYPE =
      Pattern.compile(
          "(?<![\\w.])(?:(?:np|numpy)\\.\\w{1,20}|Decimal)\\(('[^']*'|\"[^\"]*\"|[^()'\"]*)\\)");
  private static final Pattern ARRAY_TYPE =
      Pattern.compile("(?s)[A-Za-z][\\w.]{0,30}\\(\\s*(\\[.*\\])(?:,\\s*\\w+=[^\\]]*)?\\)");

  private PythonLiterals() {}

  /** A list as Python prints it, without the names of types that NumPy and PyTorch add. */
  public static String withoutTypes(String text) {
    if (text.indexOf('(') < 0) {
      return text;
    }
    Matcher array = ARRAY_TYPE.matcher(text);
    return SCALAR_TYPE.matcher(array.matches() ? array.group(1) : text).replaceAll("$1");
  }

  /** The same value for {@link ListCells#JSON}, which takes single quotes as they are. */
  public static String toJson(String printed) {
    String text = withoutTypes(printed);
    StringBuilder json = new StringBuilder(text.length());
    boolean afterString = false;
    for (int at = 0; at < text.length(); ) {
      char c = text.charAt(at);
      if (c == '\'' || c == '"') {
        // NumPy prints no commas between the texts of an array.
        json.append(afterString ? "," : "");
        at = copyString(text, at, json);
        afterString = true;
      } else if (Character.isLetter(c)) {
        int start = at;
        while (at < text.length() && Character.isLetter(text.charAt(at))) {
          at++;
        }
        String word = text.substring(start, at);
        json.append(WORDS.getOrDefault(word, word));
      } else {
        json.append(c == '(' ? '[' : c == ')' ? ']' : c);
        afterString &= Character.isWhitespace(c);
        at++;
      }
    }
    return json.toString();
  }

  /** Copies the string that opens here, and returns where it has ended. */
  private static int copyString(String text, int open, StringBuilder json) {
    char quote = text.charAt(open);
    json.append(quote);
    int at = open + 1;
    while (at < text.length() && text.charAt(at) != quote) {
      int end = Math.min(text.length(), at + (text.charAt(at) == '\\' ? 2 : 1));
      if (text.startsWith("\\x", at)) {
        json.append("\\u00");
      } else {
        json.append(text, at, end);
      }
      at = end;
    }
    json.append(at < text.length() ? String.valueOf(quote) : "");
    return at + 1;
  }
}
