package io.medley.tables.text;

import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.nio.charset.Charset;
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
      description = "Such as windows-1251 (default: guessed).")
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

  /** Whether the flags may have been meant for another file, which was saved differently. */
  public boolean isShared() {
    return shared;
  }

  /** The options for one of two files that are read with the same flags. */
  public TextOptions shared() {
    TextOptions options = new TextOptions();
    options.shared = true;
    options.separator = separator;
    options.encoding = encoding;
    return options;
  }
}
