package io.medley.tables.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.medley.solvers.Internal;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that can be read again and again: a file, or an entry of a zip.
 *
 * @param name what messages call it; safe to print
 * @param file where the same bytes lie as a plain file, or null in a zip
 */
@Internal
public record Input(String name, long size, Opener opener, @Nullable Path file) {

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
      return new Input(name, size, () -> Files.newInputStream(path), path);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** A file; or standard input, for {@code -}, or a pipe, which are copied to a file first. */
  public static Input ofFileOrPipe(Path path) {
    boolean standardInput = path.toString().equals("-");
    if (!standardInput && !isPipe(path)) {
      return of(path);
    }
    String name = standardInput ? "standard input" : TerminalText.safe(path.toString());
    Opener pipe =
        () ->
            standardInput
                ? CloseShieldInputStream.wrap(System.in)
                : new FileInputStream(path.toFile());
    Input copy = of(TemporaryCopy.of(name, pipe));
    return new Input(name, copy.size, copy.opener, copy.file);
  }

  /** Devices such as /dev/zero are left out, since they never end. */
  private static boolean isPipe(Path path) {
    return Files.exists(path)
        && !Files.isRegularFile(path)
        && !Files.isDirectory(path)
        && !path.toAbsolutePath().normalize().toString().matches("/dev/(?!stdin$|fd/|shm/).*");
  }

  public static IllegalArgumentException unreadable(String name, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof CharacterCodingException) {
      reason = "not all of it is in one encoding; save it as UTF-8";
    } else {
      reason = Objects.requireNonNullElse(cause.getMessage(), "it is cut short or damaged");
    }
    return new IllegalArgumentException(
        TerminalText.safe("cannot read " + name + ": " + reason), cause);
  }

  /** The first bytes, one character for each, by which formats are told apart. */
  public String start(int length) {
    try (InputStream in = opener.open()) {
      return new String(in.readNBytes(length), ISO_8859_1);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** A plain file with these bytes, for formats that are not read from start to end. */
  public Path seekable() {
    return file != null ? file : TemporaryCopy.of(name, opener);
  }
}
