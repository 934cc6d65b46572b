package io.medley.schemas.registry;

import static io.medley.schemas.registry.SchemaMark.Part.VALUE;

import io.medley.schemas.Internal;
import io.medley.schemas.codec.AvroBinary;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;

/** The registry's wire format. Each schema is asked for once. */
@Internal
public final class RegistryFraming implements Framing {
  private final RegistryClient registry;
  private final boolean autoRegister;
  private final Map<String, byte[]> prefixByTopic = new ConcurrentHashMap<>();
  private final SchemaCache<AvroBinary<?>> readers;

  public RegistryFraming(Class<? extends SpecificRecord> type, Map<String, ?> config) {
    this.registry = new RegistryClient(config);
    this.autoRegister = new RegistrySettings(config).autoRegister();
    this.readers = new SchemaCache<>(registry, writer -> new AvroBinary<>(writer, type));
  }

  @Override
  public byte[] write(String topic, Headers headers, SpecificRecord record) {
    byte[] prefix = prefixByTopic.get(topic);
    if (prefix == null) {
      prefix = SchemaMark.prefix(idOf(VALUE.subject(topic), record.getSchema()));
      prefixByTopic.put(topic, prefix);
    }
    return AvroBinary.write(prefix, record);
  }

  @Override
  public Object read(String topic, Headers headers, byte[] value) {
    SchemaMark mark = VALUE.mark(topic, headers, value);
    return readers.get(mark).read(value, mark.avroStart());
  }

  private int idOf(String subject, Schema schema) {
    if (!autoRegister) {
      return registry.idOf(subject, schema);
    }
    try {
      return registry.register(subject, schema);
    } catch (SerializationException notRegistered) {
      // Karapace denies a subject as if there were none.
      return registeredByOthers(subject, schema, notRegistered);
    } catch (RegistryUnavailableException notRegistered) {
      if (!notRegistered.isRefusal()) {
        throw notRegistered;
      }
      return registeredByOthers(subject, schema, notRegistered);
    }
  }

  private int registeredByOthers(String subject, Schema schema, RuntimeException notRegistered) {
    try {
      return registry.idOf(subject, schema);
    } catch (SerializationException | RegistryUnavailableException notThere) {
      notRegistered.addSuppressed(notThere);
      throw notRegistered;
    }
  }
}
