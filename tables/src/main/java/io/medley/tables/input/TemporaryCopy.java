package io.medley.tables.input;

import io.medley.solvers.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;

/** Copies a stream to a file that only this user can read, and that goes when the program ends. */
@Internal
public final class TemporaryCopy {
  private TemporaryCopy() {}

  public static Path of(String name, Input.Opener source) {
    try (InputStream in = source.open()) {
      Path copy = Files.createTempFile("medley-input-", "");
      copy.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(copy)) {
        IOUtils.copyLarge(in, out, 0, ReadLimits.COPIED_BYTES);
      }
      if (Files.size(copy) == ReadLimits.COPIED_BYTES && in.read() >= 0) {
        Files.delete(copy);
        throw new IOException("it is larger than the limit of 16 GB; save it to a file");
      }
      return copy;
    } catch (IOException e) {
      throw Input.unreadable(name, e);
    }
  }
}
