package io.medley.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.files.input.Input;
import io.medley.app.files.text.Lines;
import io.medley.app.files.text.TextBytes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.function.ObjLongConsumer;

/**
 * Text that is no table, decoded as tables are: gzip, byte-order marks, UTF-16 and any line ends. A
 * file that cannot be read is an {@link IllegalArgumentException}.
 */
public final class TextFile {
  private TextFile() {}

  /** Hands each line and its number, from 1, to the sink. Lines may also be in Windows-1252. */
  public static void forEachLine(Path path, ObjLongConsumer<String> sink) {
    Input input = Input.of(path);
    try (Lines lines = new Lines(input, null, warning -> {})) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        sink.accept(line, lines.number());
      }
    } catch (IOException e) {
      throw Input.unreadable(input.name(), e);
    }
  }

  /** The whole of a Unicode file, whose lines may be of any length. */
  public static String read(Path path, int mostMegabytes) {
    Input input = Input.of(path);
    try (TextBytes text = new TextBytes(input, null)) {
      byte[] bytes = text.readNBytes(mostMegabytes << 20);
      if (text.read() >= 0) {
        throw new IOException("it is larger than the limit of " + mostMegabytes + " MB");
      }
      Charset charset = text.charset();
      return new String(bytes, charset == null ? UTF_8 : charset);
    } catch (IOException e) {
      throw Input.unreadable(input.name(), e);
    }
  }
}
