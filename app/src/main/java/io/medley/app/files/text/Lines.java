package io.medley.app.files.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.medley.app.files.input.Input;
import io.medley.app.files.input.ReadLimits;
import io.medley.solvers.Internal;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The lines of a text file, with any line ends and a bounded length. */
@Internal
public final class Lines implements Closeable {
  private final String name;
  private final TextBytes bytes;
  private final LineDecoder decoding;
  private final Deque<String> returned = new ArrayDeque<>();
  private final byte[] buffer = new byte[1 << 16];
  private byte[] line = new byte[1 << 10];
  private int position;
  private int limit;
  private boolean afterCarriageReturn;
  private long number;

  public Lines(Input input, @Nullable Charset declared, Consumer<String> warn) throws IOException {
    name = input.name();
    bytes = new TextBytes(input, declared);
    decoding = new LineDecoder(bytes.charset(), warn);
  }

  /** The next line without its end, or null after the last. */
  public @Nullable String next() throws IOException {
    if (!returned.isEmpty()) {
      number++;
      return returned.pop();
    }
    if (afterCarriageReturn && fill() && buffer[position] == '\n') {
      position++;
    }
    afterCarriageReturn = false;
    if (!fill()) {
      return null;
    }
    number++;
    int length = 0;
    int bits = 0;
    do {
      int end = position;
      while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
        bits |= buffer[end++];
      }
      length = append(length, end);
      if (end < limit) {
        afterCarriageReturn = buffer[position++] == '\r';
        break;
      }
    } while (fill());
    boolean ascii = bits >= 0;
    return ascii
        ? new String(line, 0, length, ISO_8859_1)
        : decoding.decode(line, length, name, number);
  }

  /** Takes back the lines that were read last, so that they come again. */
  public void unread(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      returned.push(lines.get(i));
    }
    number -= lines.size();
  }

  /** What messages call the file. */
  public String name() {
    return name;
  }

  /** The number of the line that was read last, from 1. */
  public long number() {
    return number;
  }

  public double share() {
    return bytes.share();
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private int append(int length, int end) {
    int total = length + end - position;
    if (total > ReadLimits.ROW_BYTES) {
      throw new IllegalArgumentException(
          name + " line " + number + " is longer than the limit of 4 MB");
    }
    if (total > line.length) {
      line = Arrays.copyOf(line, Math.min(2 * total, ReadLimits.ROW_BYTES));
    }
    System.arraycopy(buffer, position, line, length, end - position);
    position = end;
    return total;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = bytes.readNBytes(buffer, 0, buffer.length);
    }
    return limit > 0;
  }
}
