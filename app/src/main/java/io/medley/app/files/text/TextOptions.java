package io.medley.app.files.text;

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
      description = "Such as windows-1251 (default: UTF-8, UTF-16 or Windows-1252, as found).")
  @Nullable String encoding;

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
}
