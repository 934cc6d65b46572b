package io.medley.tables.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.medley.solvers.Internal;
import io.medley.tables.input.Input;
import io.medley.tables.input.Unpacked;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Map;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/**
 * A text file, gzipped or not, and its encoding.
 *
 * @param guessed whether the encoding is a code page, which nothing in a file can prove
 */
@Internal
public record TextInput(Input input, Charset charset, boolean guessed) {
  private static final int START_BYTES = 4_096;
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "PAR1\u0015", "a gzipped Parquet file; unpack it",
          "\u00d0\u00cf\u0011\u00e0",
              "an old (.xls) or encrypted Excel workbook; save it as .xlsx or CSV",
          "\u0093NUMPY", "a NumPy array; give the table of its items, and this file as --vectors",
          "\u0089PNG", "one image; give a folder or zip of images",
          "\u00ff\u00d8\u00ff", "one image; give a folder or zip of images");

  /** Finds the encoding, and refuses a file that is no text. */
  public static TextInput of(Input input, TextOptions options) throws IOException {
    Charset given = options.charset();
    TextInput text;
    try (Unpacked bytes = new Unpacked(input)) {
      Charset found = Encodings.detect(bytes);
      // Of two files that are read with the same flags, --encoding is for the one that needs it.
      boolean unicode = Encodings.isUnicode(found);
      boolean certain = unicode && (options.isShared() || hasByteOrderMark(input));
      text =
          given == null || certain
              ? new TextInput(input, found, !unicode)
              : new TextInput(input, given, false);
    }
    text.refuseBinary();
    return text;
  }

  /** What messages call the file. */
  public String name() {
    return input.name();
  }

  /** The first few thousand characters, by which formats are told apart. */
  public String start() throws IOException {
    try (InputStream bytes = withoutMark(new Unpacked(input))) {
      return new String(bytes.readNBytes(START_BYTES), charset);
    }
  }

  /** The characters in these bytes of the file. Bytes that are not in its encoding are an error. */
  public Reader reader(Unpacked bytes) throws IOException {
    return new InputStreamReader(withoutMark(bytes), charset.newDecoder());
  }

  static BOMInputStream withoutMark(InputStream bytes) throws IOException {
    return BOMInputStream.builder()
        .setInputStream(bytes)
        .setByteOrderMarks(
            ByteOrderMark.UTF_8,
            ByteOrderMark.UTF_16LE,
            ByteOrderMark.UTF_16BE,
            ByteOrderMark.UTF_32LE,
            ByteOrderMark.UTF_32BE)
        .get();
  }

  private static boolean hasByteOrderMark(Input input) throws IOException {
    try (BOMInputStream bytes = withoutMark(new Unpacked(input))) {
      return bytes.hasBOM();
    }
  }

  private void refuseBinary() throws IOException {
    String raw = new TextInput(input, ISO_8859_1, false).start();
    OTHER_FORMATS.forEach(
        (magic, what) -> {
          if (raw.startsWith(magic)) {
            throw new IllegalArgumentException(name() + " is " + what);
          }
        });
    String start = start();
    long controls = start.chars().filter(c -> c < '\t' || (c > '\r' && c < 0x1A)).count();
    if (controls > 4 + start.length() / 25) {
      throw new IllegalArgumentException(
          name()
              + " is not text; use CSV, JSON Lines, Parquet, Excel, or a folder or zip of images");
    }
  }
}
