package io.medley.app.files.input;

import io.medley.solvers.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Bytes that can be read again and again: a file, or an entry of a zip.
 *
 * @param name what messages call it; safe to print
 */
@Internal
public record Input(String name, long size, Opener opener) {

  public interface Opener {
    InputStream open() throws IOException;
  }

  public static Input of(Path path) {
    String name = TerminalText.safe(path.toString());
    try {
      long size = Files.size(path);
      if (!Files.isRegularFile(path)) {
        throw new IllegalArgumentException(
            name + " is not a plain file, and so cannot be read twice; save the data to a file");
      }
      return new Input(name, size, () -> Files.newInputStream(path));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  public static IllegalArgumentException unreadable(String name, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else {
      reason = Objects.requireNonNullElse(cause.getMessage(), "it is cut short or damaged");
    }
    return new IllegalArgumentException(
        TerminalText.safe("cannot read " + name + ": " + reason), cause);
  }
}
