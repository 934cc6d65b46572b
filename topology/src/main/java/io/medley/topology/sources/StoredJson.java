package io.medley.topology.sources;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.topology.store.StoredFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of what sources keep: a format number, then a record as JSON. The names of those
 * records' components are therefore part of the format.
 */
final class StoredJson {
  // Format 2 adds fields, which are null or false in what format 1 wrote.
  private static final byte FORMAT = 2;

  // Whatever was written must be read back, so Jackson's limits on names and texts are lifted.
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder()
                      .maxNameLength(Integer.MAX_VALUE)
                      .maxStringLength(Integer.MAX_VALUE)
                      .build())
              .build());

  private StoredJson() {}

  static byte[] write(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(FORMAT);
    try {
      JSON.writeValue(bytes, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static <T> T read(byte[] bytes, Class<T> type) {
    StoredFormat.requireKnown("entry of a source", bytes[0], FORMAT);
    try {
      return JSON.readValue(bytes, 1, bytes.length - 1, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> @Nullable T readIfAny(byte @Nullable [] bytes, Class<T> type) {
    return bytes == null ? null : read(bytes, type);
  }
}
