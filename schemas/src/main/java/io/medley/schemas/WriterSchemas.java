package io.medley.schemas;

import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Finds the schema of Avro that another program wrote, whatever its record. Each schema is asked
 * for once. It is safe on any thread, and throws as {@link RegistryClient} does.
 */
@Internal
public final class WriterSchemas {
  /** The schema of a key or a value, and the offset at which its Avro begins. */
  public record Found(Schema schema, int avroStart) {}

  private final SchemaCache<Schema> cache;

  public WriterSchemas(Map<String, ?> config) {
    cache = new SchemaCache<>(new RegistryClient(config), schema -> schema);
  }

  /** Null if the key is not marked as Avro. */
  public @Nullable Found ofKey(String topic, Headers headers, byte[] key) {
    return find(SchemaMark.Part.KEY, topic, headers, key);
  }

  /** Null if the value is not marked as Avro. */
  public @Nullable Found ofValue(String topic, Headers headers, byte[] value) {
    return find(SchemaMark.Part.VALUE, topic, headers, value);
  }

  private @Nullable Found find(SchemaMark.Part part, String topic, Headers headers, byte[] bytes) {
    if (!part.isMarked(headers, bytes)) {
      return null;
    }
    SchemaMark mark = part.mark(topic, headers, bytes);
    return new Found(cache.get(mark), mark.avroStart());
  }
}
