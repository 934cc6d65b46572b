package io.medley.schemas.registry;

import io.medley.schemas.Internal;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * What names the schema of a key or a value: an id or a GUID, in front of the Avro or in a header.
 * Equal marks name the same schema.
 *
 * @param subject the subject of the topic's keys or values
 * @param id an {@link Integer} or a {@link UUID}
 * @param avroStart the offset at which the Avro begins
 */
@Internal
public record SchemaMark(String subject, Object id, int avroStart) {
  /** The first byte of a mark that holds a 4-byte id. */
  static final byte BY_ID = 0;

  /** The first byte of a mark that holds a 16-byte GUID. */
  static final byte BY_GUID = 1;

  /** The two parts of a Kafka record that can be Avro. */
  public enum Part {
    KEY("key"),
    VALUE("value");

    private final String word;

    /** Where Confluent's serializers put the mark when it is not in front of the Avro. */
    public final String header;

    Part(String word) {
      this.word = word;
      this.header = "__" + word + "_schema_id";
    }

    String subject(String topic) {
      return topic + "-" + word;
    }

    /** Whether this part claims to be Avro. Neither JSON nor a name starts as a mark does. */
    public boolean isMarked(Headers headers, byte[] bytes) {
      return isMarkedInHeader(headers)
          || (bytes.length > 0 && (bytes[0] == BY_ID || bytes[0] == BY_GUID));
    }

    public boolean isMarkedInHeader(Headers headers) {
      Header mark = headers.lastHeader(header);
      return mark != null && mark.value() != null;
    }

    SchemaMark mark(String topic, Headers headers, byte[] bytes) {
      boolean inHeader = isMarkedInHeader(headers);
      ByteBuffer mark = ByteBuffer.wrap(inHeader ? headers.lastHeader(header).value() : bytes);
      Object id = readId(mark, inHeader ? "the header " + header : "the " + word);
      return new SchemaMark(subject(topic), id, inHeader ? 0 : mark.position());
    }
  }

  /** The bytes that go in front of Avro of the schema with this id. */
  public static byte[] prefix(int id) {
    return ByteBuffer.allocate(1 + Integer.BYTES).put(BY_ID).putInt(id).array();
  }

  Schema fetchFrom(RegistryClient registry) {
    return id instanceof UUID guid ? registry.schema(guid) : registry.schema((int) id, subject);
  }

  private static Object readId(ByteBuffer mark, String where) {
    int kind = mark.hasRemaining() ? mark.get() : -1;
    if (kind == BY_ID && mark.remaining() >= Integer.BYTES) {
      return mark.getInt();
    } else if (kind == BY_GUID && mark.remaining() >= 2 * Long.BYTES) {
      return new UUID(mark.getLong(), mark.getLong());
    }
    throw new SerializationException(where + " does not start with a whole schema id");
  }
}
