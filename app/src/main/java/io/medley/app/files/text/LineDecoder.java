package io.medley.app.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Text;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a line's bytes into text. Where no encoding is known, a line that is not UTF-8 is read as
 * Windows-1252, provided that the result looks like a Western language.
 */
final class LineDecoder {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          String.join(
              "|",
              "\\x{FFFD}",
              // Cyrillic, Greek, Hebrew, Arabic and CJK words have no ASCII letter in them.
              "(?<!\\p{L})[\\x{C0}-\\x{FF}]{3}(?![A-Za-z])",
              "[^\\x00-\\x7F\\xA0]{5}",
              // Central European letters fall on symbols.
              "\\p{L}[£¥¯³¹¼¾¿]\\p{L}",
              // UTF-8 and another encoding on one line.
              "[ÂÃ][\\xA1-\\xBF]|â€"));
  private static final Pattern FOREIGN_WORD =
      Pattern.compile("\\p{Alpha}{0,20}[^\\x00-\\x7F][^,;|:\\s]{0,20}");

  private final @Nullable Charset known;
  private final CharsetDecoder strict;
  private final Consumer<String> warn;
  private boolean warned;

  LineDecoder(@Nullable Charset known, Consumer<String> warn) {
    this.known = known;
    this.warn = warn;
    strict = (known == null ? UTF_8 : known).newDecoder();
  }

  String decode(byte[] bytes, int length, String file, long line) {
    try {
      return strict.decode(ByteBuffer.wrap(bytes, 0, length)).toString();
    } catch (CharacterCodingException e) {
      String where = file + " line " + line;
      if (known != null) {
        throw new IllegalArgumentException(where + " is not valid " + known + " text", e);
      }
      return western(new String(bytes, 0, length, WESTERN), where);
    }
  }

  private String western(String text, String where) {
    if (NOT_WESTERN.matcher(text).find()) {
      throw new IllegalArgumentException(
          where
              + " is not UTF-8, and does not look like Windows-1252; save the file as UTF-8, or"
              + " name its encoding, as in --encoding windows-1251");
    }
    Matcher word = FOREIGN_WORD.matcher(text);
    if (!warned && word.find()) {
      warned = true;
      warn.accept(
          where
              + " is not UTF-8, so such lines are read as Windows-1252; if "
              + Text.quoted(word.group())
              + " looks wrong, give --encoding");
    }
    return text;
  }
}
