package io.medley.solvers.outcome;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The frame of this package's stored forms: a format number, and then the fields. */
final class Formats {
  private static final byte FORMAT = 1;

  interface Writer {
    void write(DataOutputStream out) throws IOException;
  }

  interface Reader<T> {
    T read(DataInputStream in) throws IOException;
  }

  private Formats() {}

  static byte[] write(Writer fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(FORMAT);
      fields.write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static <T> T read(byte[] bytes, Reader<T> fields) {
    if (bytes[0] != FORMAT) {
      throw new IllegalStateException(
          "stored click counts have format %s, but this release reads up to %s; run the release that wrote them"
              .formatted(bytes[0], FORMAT));
    }
    try {
      return fields.read(new DataInputStream(new ByteArrayInputStream(bytes, 1, bytes.length)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
