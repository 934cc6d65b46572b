package io.medley.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Resolver;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/**
 * Bare Avro binary, with no framing and no registry. An instance reads what one schema wrote, and
 * is safe on any thread.
 *
 * @param <T> the record that it reads
 */
public final class AvroBinary<T extends SpecificRecord> {
  private static final SpecificData DATA = new SpecificData();

  private final Class<T> type;
  private final Resolver.Action plan;

  /**
   * Prepares to read records that were written under an older, a newer or the same schema.
   *
   * @throws IllegalArgumentException if the schema is that of another record
   */
  public AvroBinary(Schema writer, Class<T> type) {
    Schema reader = Records.empty(type.getSimpleName()).getSchema();
    // Nearly every field has a default, so any record at all would resolve, to an empty one.
    if (writer.getType() != Schema.Type.RECORD || !writer.getName().equals(reader.getName())) {
      throw new IllegalArgumentException(
          "the value is Avro of "
              + Text.quoted(writer.getFullName())
              + ", but this topic takes "
              + reader.getFullName());
    }
    if (writer.getFields().stream().allMatch(field -> reader.getField(field.name()) == null)) {
      throw new IllegalArgumentException(
          "the value is Avro of "
              + Text.quoted(writer.getFullName())
              + ", which shares no field with "
              + reader.getFullName());
    }
    this.type = type;
    this.plan = Resolver.resolve(writer, reader, GenericData.get());
  }

  /** The prefix, followed by the record under its own schema. */
  public static byte[] write(byte[] prefix, SpecificRecord record) {
    int features = record instanceof Item item ? item.getFeatures().size() : 0;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256 + Float.BYTES * features);
    bytes.writeBytes(prefix);
    try {
      new Writer(record.getSchema())
          .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads the record that runs from the offset to the end of the bytes.
   *
   * @throws IllegalArgumentException if the bytes are not such a record, or exceed a limit
   */
  public T read(byte[] bytes, int offset) {
    return type.cast(AvroReader.read(plan, bytes, offset));
  }

  /** Writes features as one block of bytes. */
  private static final class Writer extends SpecificDatumWriter<SpecificRecord> {
    Writer(Schema schema) {
      super(schema, DATA);
    }

    @Override
    protected void writeArray(Schema schema, Object datum, Encoder out) throws IOException {
      if (!(datum instanceof Features features) || features.isEmpty()) {
        super.writeArray(schema, datum, out);
        return;
      }
      ByteBuffer block = ByteBuffer.allocate(Float.BYTES * features.size());
      block.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(Features.toArray(features));
      out.writeArrayStart();
      out.setItemCount(features.size());
      out.writeFixed(block.array());
      out.writeArrayEnd();
    }
  }
}
