package io.medley.tables.text;

import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.tables.input.ReadLimits;
import io.medley.tables.input.Unpacked;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;

/** The lines of a text file, with any line ends and a bounded length. */
@Internal
public final class Lines implements Closeable {
  /** Stands for bytes that are not in the file's encoding; no text holds this character. */
  private static final String UNDECODABLE = "\uFFFF";

  private static final int READ_AHEAD = 1 << 14;
  private static final Pattern FOREIGN_WORD =
      Pattern.compile("\\p{Alpha}{0,20}[^\\x00-\\x7F][^,;|:\\s]{0,20}");

  private final TextInput text;
  private final Unpacked bytes;
  private final BufferedReader reader;
  private final Consumer<String> warn;
  private final Deque<String> returned = new ArrayDeque<>();
  private boolean guessIsUnsaid;
  private long readForThisLine;
  private long number;

  public Lines(TextInput text, Consumer<String> warn) throws IOException {
    this.text = text;
    this.warn = warn;
    guessIsUnsaid = text.guessed();
    bytes = new Unpacked(text.input());
    CharsetDecoder decoder =
        text.charset()
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(UNDECODABLE);
    Reader bounded =
        new ProxyReader(new InputStreamReader(TextInput.withoutMark(bytes), decoder)) {
          @Override
          protected void afterRead(int count) {
            readForThisLine += count;
            checkLength(readForThisLine - READ_AHEAD);
          }
        };
    reader = new BufferedReader(bounded, READ_AHEAD);
  }

  /** The next line without its end, or null after the last. */
  public @Nullable String next() throws IOException {
    String line = returned.isEmpty() ? read() : returned.pop();
    number += line == null ? 0 : 1;
    return line;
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
    return text.name();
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

  private @Nullable String read() throws IOException {
    readForThisLine = 0;
    String line = reader.readLine();
    if (line == null) {
      return null;
    }
    checkLength(line.length());
    if (line.contains(UNDECODABLE)
        || (text.guessed() && Encodings.isGarbled(line, text.charset()))) {
      throw new IllegalArgumentException(
          nextPlace()
              + " is not "
              + (text.guessed() ? "UTF-8 or " : "")
              + text.charset()
              + " text; save the file as UTF-8, or name its encoding, as in --encoding windows-1251");
    }
    if (guessIsUnsaid && line.chars().anyMatch(c -> c > 0x7F)) {
      guessIsUnsaid = false;
      String word = FOREIGN_WORD.matcher(line).results().findFirst().orElseThrow().group();
      warn.accept(
          "%s is not UTF-8, so the file is read as %s; if %s looks wrong, give --encoding"
              .formatted(nextPlace(), text.charset(), Text.quoted(word)));
    }
    return line;
  }

  private void checkLength(long characters) {
    if (characters > ReadLimits.ROW_BYTES) {
      throw new IllegalArgumentException(nextPlace() + " is longer than the limit of 4 MB");
    }
  }

  private String nextPlace() {
    return name() + " line " + (number + 1);
  }
}
