package io.medley.topology.plan;

import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import io.medley.solvers.Internal;
import io.medley.topology.store.StoredFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * The bytes of plans and messages: a format number, and then CBOR. The names of the records and of
 * their fields are part of the format.
 */
@Internal
public final class MessageFormat {
  /** Messages share a topic with checked input, whose format is 1. */
  private static final byte FORMAT = 2;

  private MessageFormat() {}

  /** Loaded at its first use, which spares a start the time. */
  private static final class Cbor {
    static final ObjectMapper MAPPER =
        CBORMapper.builder()
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .registerSubtypes(ToShard.class.getPermittedSubclasses())
            .registerSubtypes(ToOwner.class.getPermittedSubclasses())
            .registerSubtypes(ToOwner.OfImpressions.class.getPermittedSubclasses())
            .build();
  }

  /** Whether a record on a shard's topic is a {@link Message}, and not checked input. */
  public static boolean isMessage(byte[] bytes) {
    return bytes[0] >= FORMAT;
  }

  public static byte[] write(Object value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(512);
    out.write(FORMAT);
    try {
      Cbor.MAPPER.writeValue(out, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public static <T> T read(byte[] bytes, Class<T> type) {
    StoredFormat.requireKnown("plan or message", bytes[0], FORMAT);
    try {
      return Cbor.MAPPER.readValue(bytes, 1, bytes.length - 1, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
