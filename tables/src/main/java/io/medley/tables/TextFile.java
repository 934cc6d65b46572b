package io.medley.tables;

import io.medley.tables.input.Input;
import io.medley.tables.input.Unpacked;
import io.medley.tables.text.Lines;
import io.medley.tables.text.TextInput;
import io.medley.tables.text.TextOptions;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.function.ObjLongConsumer;
import org.apache.commons.io.IOUtils;

/**
 * Text that is no table, decoded as tables are: gzip, byte-order marks, UTF-16 and any line ends. A
 * file that cannot be read is an {@link IllegalArgumentException}.
 */
public final class TextFile {
  private TextFile() {}

  /** Hands each line and its number, from 1, to the sink. */
  public static void forEachLine(Path path, ObjLongConsumer<String> sink) {
    Input input = Input.of(path);
    try (Lines lines = new Lines(TextInput.of(input, new TextOptions()), warning -> {})) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        sink.accept(line, lines.number());
      }
    } catch (IOException e) {
      throw Input.unreadable(input.name(), e);
    }
  }

  /** The whole of a file, whose lines may be of any length. */
  public static String read(Path path, int mostMegabytes) {
    Input input = Input.of(path);
    try (Unpacked bytes = new Unpacked(input)) {
      Reader text = TextInput.of(input, new TextOptions()).reader(bytes);
      StringWriter whole = new StringWriter();
      IOUtils.copyLarge(text, whole, 0, (long) mostMegabytes << 20);
      if (text.read() >= 0) {
        throw new IOException("it is larger than the limit of " + mostMegabytes + " MB");
      }
      return whole.toString();
    } catch (IOException e) {
      throw Input.unreadable(input.name(), e);
    }
  }
}
