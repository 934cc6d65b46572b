package io.medley.app.files.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.files.input.Input;
import io.medley.app.files.input.ReadLimits;
import io.medley.solvers.Internal;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a text file, in a form where ASCII is ASCII: gzip is undone, a byte-order mark is
 * dropped, and UTF-16 and UTF-32 are turned into UTF-8.
 */
@Internal
public final class TextBytes extends InputStream {
  private static final int BUFFER = 1 << 16;
  private static final int SNIFFED = 1024;
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "PAR1\u0015", "a gzipped Parquet file; unpack it",
          "\u00d0\u00cf\u0011\u00e0",
              "an old (.xls) or encrypted Excel workbook; save it as .xlsx or CSV",
          "\u0093NUMPY", "a NumPy array; give the table of its items, and this file as --vectors",
          "\u0089PNG", "one image; give a folder or zip of images",
          "\u00ff\u00d8\u00ff", "one image; give a folder or zip of images");

  private final Input input;
  private final BoundedInputStream stored;
  private InputStream text;
  private @Nullable Charset charset;
  private long delivered;

  public TextBytes(Input input, @Nullable Charset declared) throws IOException {
    this.input = input;
    stored = BoundedInputStream.builder().setInputStream(input.opener().open()).get();
    text = new BufferedInputStream(stored, BUFFER);
    try {
      unwrap(declared);
    } catch (IOException | RuntimeException e) {
      text.close();
      throw e;
    }
  }

  /** The encoding of these bytes, or null when neither the file nor the user has said. */
  public @Nullable Charset charset() {
    return charset;
  }

  public double share() {
    return Math.min(1, stored.getCount() / (double) Math.max(1, input.size()));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      int count = text.read(buffer, offset, length);
      delivered += Math.max(count, 0);
      ReadLimits.checkExpansion(input.name(), stored.getCount(), delivered);
      return count;
    } catch (CharacterCodingException e) {
      throw new IOException("its UTF-16 or UTF-32 text is cut short or damaged", e);
    }
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private void unwrap(@Nullable Charset declared) throws IOException {
    if (peek().startsWith("\u001f\u008b")) {
      text = new BufferedInputStream(new GZIPInputStream(text, BUFFER), BUFFER);
    }
    String start = peek();
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(text)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    text = marked;
    if (marked.hasBOM()) {
      charset = Charset.forName(marked.getBOMCharsetName());
    } else {
      charset = declared != null ? declared : unmarkedUtf16(start);
    }
    if (charset == null) {
      refuseBinary(start);
    } else if (charset.canEncode() && !Arrays.equals("\n".getBytes(charset), new byte[] {'\n'})) {
      InputStreamReader wide = new InputStreamReader(text, charset.newDecoder());
      text = ReaderInputStream.builder().setReader(wide).setCharset(UTF_8).get();
      charset = UTF_8;
    }
  }

  private String peek() throws IOException {
    text.mark(SNIFFED);
    byte[] start = text.readNBytes(SNIFFED);
    text.reset();
    return new String(start, ISO_8859_1);
  }

  /** Digits and separators leave a zero in every other byte of UTF-16. */
  private static @Nullable Charset unmarkedUtf16(String start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) <= start.length() / 4
        || Math.min(zeros[0], zeros[1]) > start.length() / 50) {
      return null;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  private void refuseBinary(String start) {
    OTHER_FORMATS.forEach(
        (magic, what) -> {
          if (start.startsWith(magic)) {
            throw new IllegalArgumentException(input.name() + " is " + what);
          }
        });
    long controls = start.chars().filter(c -> c < '\t' || (c > '\r' && c < 0x1A)).count();
    if (controls > 4 + start.length() / 25) {
      throw new IllegalArgumentException(
          input.name()
              + " is not text; use CSV, JSON Lines, Parquet, Excel, or a folder or zip of images");
    }
  }
}
