package io.medley.schemas.codec;

import io.medley.schemas.Features;
import io.medley.schemas.Internal;
import io.medley.schemas.Item;
import io.medley.schemas.Records;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Bare Avro binary, with no framing and no registry. An instance reads what one schema wrote, and
 * is safe on any thread.
 *
 * @param <T> the record that it reads
 */
@Internal
public final class AvroBinary<T extends SpecificRecord> {
  private static final SpecificData DATA = new SpecificData();

  private final Class<T> type;
  private final AvroReader reader;

  /**
   * Prepares to read records that were written under an older, a newer or the same schema.
   *
   * @throws IllegalArgumentException if the schema is that of another record
   */
  public AvroBinary(Schema writer, Class<T> type) {
    this.type = type;
    this.reader = AvroReader.of(writer, Records.empty(type.getSimpleName()).getSchema());
  }

  /** The prefix, followed by the record under its own schema. */
  public static byte[] write(byte[] prefix, SpecificRecord record) {
    return write(prefix, record, record.getSchema());
  }

  /** The prefix, followed by the record under its own schema or one that lacks its last fields. */
  @Internal
  public static byte[] write(byte[] prefix, SpecificRecord record, Schema schema) {
    int features = record instanceof Item item ? item.getFeatures().size() : 0;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256 + Float.BYTES * features);
    bytes.writeBytes(prefix);
    try {
      new Writer(schema).write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Whether each field that the older schema lacks holds its default, in nested records too. */
  @Internal
  public static boolean losesNothing(SpecificRecord record, Schema older) {
    List<Schema.Field> fields = record.getSchema().getFields();
    // The fields that an older schema lacks come last.
    for (int position = fields.size() - 1; position >= 0; position--) {
      Schema.Field field = fields.get(position);
      Object value = record.get(field.pos());
      Schema.Field kept = older.getField(field.name());
      boolean whole =
          kept == null
              ? Objects.equals(value, Records.defaultOf(field))
              : losesNothingWithin(value, kept.schema());
      if (!whole) {
        return false;
      }
    }
    return true;
  }

  private static boolean losesNothingWithin(@Nullable Object value, Schema older) {
    if (!(value instanceof SpecificRecord || value instanceof List<?>)) {
      return true;
    } else if (older.isUnion()) {
      return older.getTypes().stream().allMatch(branch -> losesNothingWithin(value, branch));
    }
    if (value instanceof SpecificRecord nested && older.getType() == Schema.Type.RECORD) {
      return losesNothing(nested, older);
    }
    if (value instanceof List<?> list
        && older.getType() == Schema.Type.ARRAY
        && older.getElementType().getType() == Schema.Type.RECORD) {
      return list.stream().allMatch(element -> losesNothingWithin(element, older.getElementType()));
    }
    return true;
  }

  /**
   * Reads the record that runs from the offset to the end of the bytes.
   *
   * @throws IllegalArgumentException if the bytes are not such a record, or exceed a limit
   */
  public T read(byte[] bytes, int offset) {
    return type.cast(AvroInput.readAll(bytes, offset, reader::read));
  }

  /** Writes features as one block of bytes, and takes any Java number or time as an attribute. */
  private static final class Writer extends SpecificDatumWriter<SpecificRecord> {
    Writer(Schema schema) {
      super(schema, DATA);
    }

    @Override
    protected void write(Schema schema, Object datum, Encoder out) throws IOException {
      super.write(
          schema, AttributeValues.isValue(schema) ? AttributeValues.storable(datum) : datum, out);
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
