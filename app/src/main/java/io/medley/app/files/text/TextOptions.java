package io.medley.app.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.files.input.Input;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The picocli mixin that says how a text file was saved. */
@Internal
public final class TextOptions {
  @Option(
      names = "--separator",
      paramLabel = "TEXT",
      description = "What stands between cells, such as ';' or tab (default: guessed).")
  @Nullable String separator;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as windows-1251 (default: UTF-8, UTF-16 or Windows-1252, as found).")
  @Nullable String encoding;

  private boolean shared;

  /** The defaults: everything is guessed. */
  public TextOptions() {}

  public @Nullable String separator() {
    if (separator != null && (separator.isEmpty() || separator.contains("\""))) {
      throw new IllegalArgumentException("--separator cannot be empty or a quote");
    }
    return "tab".equals(separator) || "\\t".equals(separator) ? "\t" : separator;
  }

  public @Nullable Charset charset() {
    if (encoding == null) {
      return null;
    }
    try {
      return Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "--encoding "
              + Text.quoted(encoding)
              + " is unknown; try UTF-8, windows-1250 or Shift_JIS",
          e);
    }
  }

  /** Whether {@code --encoding} is given. */
  public boolean hasEncoding() {
    return encoding != null;
  }

  /** Whether the separator may have been meant for another file, and so is only tried first. */
  public boolean isShared() {
    return shared;
  }

  /**
   * The options for one of two files that are read with the same flags. The two may have been saved
   * differently, so an encoding is not forced on a file that is good UTF-8 throughout.
   */
  public TextOptions sharedBy(Input input) {
    TextOptions options = new TextOptions();
    options.shared = true;
    options.separator = separator;
    options.encoding = charset() != null && isUtf8(input) ? null : encoding;
    return options;
  }

  private static boolean isUtf8(Input input) {
    try (TextBytes bytes = new TextBytes(input, null)) {
      IOUtils.consume(new InputStreamReader(bytes, UTF_8.newDecoder()));
      return true;
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }
}
