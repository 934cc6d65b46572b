package io.medley.schemas;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/** The registry's wire format. Each schema is asked for once. */
final class RegistryFraming implements Framing {
  private static final int MAX_CACHED = 1_000;

  private final Class<? extends SpecificRecord> type;
  private final RegistryClient registry;
  private final boolean autoRegister;
  private final Map<String, byte[]> markByTopic = new ConcurrentHashMap<>();
  private final Map<Object, AvroBinary<?>> readerById = new ConcurrentHashMap<>();

  RegistryFraming(Class<? extends SpecificRecord> type, Map<String, ?> config) {
    this.type = type;
    this.registry = new RegistryClient(config);
    this.autoRegister = new RegistrySettings(config).autoRegister();
  }

  @Override
  public byte[] write(String topic, Headers headers, SpecificRecord record) {
    byte[] mark = markByTopic.get(topic);
    if (mark == null) {
      String subject = topic + "-value";
      Schema schema = record.getSchema();
      int id = autoRegister ? registry.register(subject, schema) : registry.idOf(subject, schema);
      mark = ByteBuffer.allocate(1 + Integer.BYTES).put(BY_ID).putInt(id).array();
      markByTopic.put(topic, mark);
    }
    // A header copied from another record would overrule the mark.
    if (headers.lastHeader(HEADER) != null) {
      headers.remove(HEADER);
    }
    return AvroBinary.write(mark, record);
  }

  @Override
  public Object read(String topic, Headers headers, byte[] value) {
    Header header = headers.lastHeader(HEADER);
    boolean inHeader = header != null && header.value() != null;
    ByteBuffer mark = ByteBuffer.wrap(inHeader ? header.value() : value);
    Object id = id(mark, inHeader ? "the header " + HEADER : "the value");
    AvroBinary<?> reader = readerById.get(id);
    if (reader == null) {
      Schema writer = id instanceof UUID guid ? registry.schema(guid) : registry.schema((int) id);
      reader = new AvroBinary<>(writer, type);
      if (readerById.size() >= MAX_CACHED) {
        readerById.clear();
      }
      readerById.put(id, reader);
    }
    return reader.read(value, inHeader ? 0 : mark.position());
  }

  private static Object id(ByteBuffer mark, String where) {
    int kind = mark.hasRemaining() ? mark.get() : -1;
    if (kind == BY_ID && mark.remaining() >= Integer.BYTES) {
      return mark.getInt();
    } else if (kind == BY_GUID && mark.remaining() >= 2 * Long.BYTES) {
      return new UUID(mark.getLong(), mark.getLong());
    }
    throw new SerializationException(where + " does not start with a whole schema id");
  }
}
