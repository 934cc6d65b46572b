package io.medley.tables.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.regex.Pattern;

/** Asks ICU for the encoding of a file. */
final class Encodings {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final int BLOCK_BYTES = 4_000;

  /** ICU's confidence, out of 100, once the bytes show the structure of a Unicode encoding. */
  private static final int SURE_OF_UNICODE = 25;

  /** A few accents fit Czech or Turkish as well as French, and Windows-1252 is far commoner. */
  private static final int HEAD_START_OF_WESTERN = 20;

  /** What other alphabets, and UTF-8 within the same file, turn into as Windows-1252. */
  private static final Pattern GARBLED =
      Pattern.compile(
          "(?<!\\p{L})[À-ÿ]{3}(?![A-Za-z])|[^\\x00-\\x7F\\xA0]{5}|\\p{L}[£¥¯³¹¼¾¿]\\p{L}|[ÂÃ][¡-¿]|â€");

  private Encodings() {}

  static Charset detect(InputStream bytes) throws IOException {
    byte[] evidence = evidence(bytes);
    return Arrays.stream(new CharsetDetector().setText(evidence).detectAll())
        .filter(
            match -> Charset.isSupported(match.getName()) && rank(match) > HEAD_START_OF_WESTERN)
        .max(Comparator.comparingInt(Encodings::rank))
        .filter(match -> !isWestern(match))
        .map(match -> Charset.forName(match.getName()))
        .orElse(isAscii(evidence) ? UTF_8 : WESTERN);
  }

  /** ICU takes a few foreign words among English ones for Windows-1252, and they must not pass. */
  static boolean isGarbled(String line, Charset guess) {
    return guess.equals(WESTERN)
        && line.chars().anyMatch(c -> c > 0x7F)
        && GARBLED.matcher(line).find();
  }

  static boolean isUnicode(Charset charset) {
    return charset.name().startsWith("UTF-");
  }

  private static int rank(CharsetMatch match) {
    if (match.getName().startsWith("UTF-")) {
      return match.getConfidence() < SURE_OF_UNICODE ? 0 : 1_000 + match.getConfidence();
    }
    return match.getConfidence() + (isWestern(match) ? HEAD_START_OF_WESTERN : 0);
  }

  private static boolean isWestern(CharsetMatch match) {
    return match.getName().equals("ISO-8859-1") || match.getName().equals(WESTERN.name());
  }

  /**
   * The part where the bytes first go beyond ASCII, which may be on the last line; else the start.
   */
  private static byte[] evidence(InputStream bytes) throws IOException {
    byte[] start = bytes.readNBytes(BLOCK_BYTES);
    for (byte[] block = start; block.length > 0; block = bytes.readNBytes(BLOCK_BYTES)) {
      if (!isAscii(block)) {
        byte[] next = bytes.readNBytes(BLOCK_BYTES);
        return ByteBuffer.allocate(block.length + next.length).put(block).put(next).array();
      }
    }
    return start;
  }

  private static boolean isAscii(byte[] bytes) {
    return new String(bytes, US_ASCII).indexOf('\uFFFD') < 0;
  }
}
