package io.medley.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.codec.ConnectJson;
import io.medley.schemas.codec.RecordJson;
import io.medley.schemas.registry.Framing;
import io.medley.schemas.registry.JsonFallback;
import io.medley.schemas.registry.PluggedFraming;
import io.medley.schemas.registry.RegistryFraming;
import io.medley.schemas.registry.SchemaMark;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a record as registry-framed Avro, and reads that or JSON. Null stays null. It is safe on
 * any thread.
 *
 * <p>A bad value throws {@link SerializationException}; a registry that gives no answer throws
 * {@code RegistryUnavailableException}.
 *
 * @param <T> the record
 */
public final class RecordSerde<T extends SpecificRecord> implements Serde<T> {
  /** The property that names another {@link Serde} class to do the Avro and the registry calls. */
  public static final String SERDE_CLASS = "serde.class";

  private final Class<T> type;
  private final Framing framing;

  private RecordSerde(Class<T> type, Framing framing) {
    this.type = type;
    this.framing = framing;
  }

  /**
   * A serde that is ready for use; nothing is sent yet.
   *
   * @param config {@code schema.registry.url} and what goes with it; other entries are ignored
   * @throws org.apache.kafka.common.config.ConfigException naming a bad property
   */
  public static <T extends SpecificRecord> RecordSerde<T> of(Class<T> type, Map<String, ?> config) {
    String plugged = pluggedClass(config);
    return new RecordSerde<>(
        type,
        plugged.isEmpty()
            ? new RegistryFraming(type, config)
            : new PluggedFraming(plugged, type, config));
  }

  /**
   * As {@link #of}, for what Medley itself writes to its input topics. Where the registry refuses
   * the record's schema, it writes JSON.
   */
  @Internal
  public static <T extends SpecificRecord> RecordSerde<T> orJson(
      Class<T> type, Map<String, ?> config) {
    return new RecordSerde<>(type, new JsonFallback(of(type, config).framing));
  }

  /** The name of the class in {@link #SERDE_CLASS}, or empty text. */
  @Internal
  public static String pluggedClass(Map<String, ?> config) {
    Object plugged = config.get(SERDE_CLASS);
    return plugged instanceof Class<?> given
        ? given.getName()
        : Objects.toString(plugged, "").strip();
  }

  @Override
  public Serializer<T> serializer() {
    return new Serializer<>() {
      @Override
      public byte @Nullable [] serialize(String topic, @Nullable T record) {
        return serialize(topic, new RecordHeaders(), record);
      }

      @Override
      public byte @Nullable [] serialize(String topic, Headers headers, @Nullable T record) {
        if (record == null) {
          return null;
        }
        // A header copied from another record would overrule the mark in front of the Avro.
        if (SchemaMark.Part.VALUE.isMarkedInHeader(headers)) {
          headers.remove(SchemaMark.Part.VALUE.header);
        }
        return framing.write(topic, headers, record);
      }
    };
  }

  @Override
  public Deserializer<T> deserializer() {
    return new Deserializer<>() {
      @Override
      public @Nullable T deserialize(String topic, byte @Nullable [] value) {
        return deserialize(topic, new RecordHeaders(), value);
      }

      @Override
      public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] value) {
        return value == null ? null : read(topic, headers, value);
      }
    };
  }

  @Override
  public void close() {
    framing.close();
  }

  private T read(String topic, Headers headers, byte[] value) {
    boolean marked = SchemaMark.Part.VALUE.isMarked(headers, value);
    if (!marked && value.length == 0) {
      throw new SerializationException("the value is empty; to delete, send a null (kcat -Z)");
    }
    try {
      if (!marked) {
        return readJson(value);
      }
      Object record = framing.read(topic, headers, value);
      if (!type.isInstance(record)) {
        throw new SerializationException(
            "the value is Avro of another record, but this topic takes " + type.getName());
      }
      return type.cast(record);
    } catch (IllegalArgumentException | AvroRuntimeException e) {
      throw new SerializationException(e.getMessage(), e);
    }
  }

  /** Plain JSON is tried first, since that needs no tree. */
  private T readJson(byte[] value) {
    try {
      return RecordJson.read(value, type);
    } catch (BadRecordException e) {
      if (e.kind() != BadRecordException.Kind.UNKNOWN_FIELD) {
        throw e;
      }
      JsonNode json = ConnectJson.parse(value);
      if (!ConnectJson.hasSchema(json)) {
        throw e;
      }
      return RecordJson.read(ConnectJson.payload(json).toString(), type);
    }
  }
}
