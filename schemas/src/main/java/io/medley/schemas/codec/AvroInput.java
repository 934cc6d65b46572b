package io.medley.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.medley.schemas.BadRecordException;
import io.medley.schemas.BadRecordException.Kind;
import io.medley.schemas.Internal;
import io.medley.schemas.Text;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one Avro value, read from the front. Avro's own decoders box every float and have
 * only process-wide limits; this one allocates nothing for a length that the bytes do not back.
 */
@Internal
public final class AvroInput {
  /** The most elements in one array or map. */
  static final int MAX_ELEMENTS = 200_000;

  private static final int MAX_DEPTH = 32;
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final ByteBuffer in;

  // Nulls and empty records take no bytes, so the length of the input alone does not bound work.
  private long valuesLeft;

  private @Nullable String field;

  private AvroInput(ByteBuffer in) {
    this.in = in;
    this.valuesLeft = MAX_ELEMENTS + 4L * in.remaining();
  }

  /** Reads the one value that runs from the offset to the end of the bytes. */
  public static <T> T readAll(byte[] bytes, int offset, Function<AvroInput, T> reader) {
    ByteBuffer in = ByteBuffer.wrap(bytes).position(offset).order(ByteOrder.LITTLE_ENDIAN);
    AvroInput input = new AvroInput(in);
    try {
      T value = reader.apply(input);
      if (in.hasRemaining()) {
        throw new BadRecordException(
            null,
            Kind.MALFORMED,
            "bad Avro: " + in.remaining() + " bytes follow the end of the record");
      }
      return value;
    } catch (BufferUnderflowException e) {
      throw input.bad(Kind.MALFORMED, "is cut short");
    }
  }

  /** Names the field that errors are about from here on. */
  void startField(String name) {
    field = name;
  }

  /** Counts a value of a schema that Medley does not control against the limits. */
  void countValue(int depth) {
    if (depth > MAX_DEPTH) {
      throw bad(Kind.MALFORMED, "is nested more than " + MAX_DEPTH + " deep");
    }
    if (--valuesLeft < 0) {
      throw bad(Kind.MALFORMED, "holds far more values than bytes");
    }
  }

  /** A value that holds no other values, as it is encoded: a logical type is not applied. */
  JsonNode scalar(Schema writer) {
    return switch (writer.getType()) {
      case NULL -> NODES.nullNode();
      case BOOLEAN -> NODES.booleanNode(in.get() != 0);
      case INT -> NODES.numberNode(int32());
      case LONG -> NODES.numberNode(varint());
      case FLOAT -> NODES.numberNode(in.getFloat());
      case DOUBLE -> NODES.numberNode(in.getDouble());
      case STRING -> NODES.textNode(string());
      case BYTES -> NODES.binaryNode(bytes(varint()));
      case FIXED -> NODES.binaryNode(bytes(writer.getFixedSize()));
      case ENUM ->
          NODES.textNode(writer.getEnumSymbols().get(index(writer.getEnumSymbols().size())));
      default -> throw new IllegalStateException(writer.getType() + " holds other values");
    };
  }

  String string() {
    return new String(bytes(varint()), UTF_8);
  }

  /** A whole array of floats. */
  float[] floats() {
    float[] values = new float[0];
    int size = 0;
    for (int count = block(0); count > 0; count = block(size)) {
      int end = in.position() + available((long) Float.BYTES * count);
      if (size + count > values.length) {
        values = Arrays.copyOf(values, Math.max(size + count, 2 * size));
      }
      in.asFloatBuffer().get(values, size, count);
      in.position(end);
      size += count;
    }
    return size == values.length ? values : Arrays.copyOf(values, size);
  }

  /** Runs the action, which must read one element, for each element of an array or a map. */
  void forEachElement(Runnable action) {
    int total = 0;
    for (int count = block(0); count > 0; count = block(total)) {
      for (int i = 0; i < count; i++) {
        action.run();
      }
      total += count;
    }
  }

  /** Which of a union's branches or an enum's symbols follows. */
  int index(int choices) {
    long index = varint();
    if (index < 0 || index >= choices) {
      throw bad(Kind.MALFORMED, "takes choice " + index + " of " + choices);
    }
    return (int) index;
  }

  /** Passes over a value. */
  void skip(Schema schema, int depth) {
    countValue(depth);
    switch (schema.getType()) {
      case RECORD -> schema.getFields().forEach(inner -> skip(inner.schema(), depth + 1));
      case UNION -> skip(schema.getTypes().get(index(schema.getTypes().size())), depth);
      case ARRAY, MAP -> skipElements(schema, depth + 1);
      case STRING, BYTES -> skipBytes(varint());
      default -> scalar(schema);
    }
  }

  BadRecordException bad(Kind kind, String fault) {
    String where = field == null ? "the record" : Text.oneLine(field, 80);
    return new BadRecordException(field, kind, "bad Avro: " + where + " " + fault);
  }

  private void skipElements(Schema container, int depth) {
    boolean isMap = container.getType() == Schema.Type.MAP;
    for (int count = block(0); count > 0; count = block(0)) {
      for (int i = 0; i < count; i++) {
        if (isMap) {
          skipBytes(varint());
        }
        skip(isMap ? container.getValueType() : container.getElementType(), depth);
      }
    }
  }

  private void skipBytes(long count) {
    in.position(in.position() + available(count));
  }

  /** The number of elements in the next block of an array or a map; 0 at its end. */
  private int block(int soFar) {
    long count = varint();
    if (count < 0) {
      // A negative count is followed by the size of the block in bytes.
      varint();
      count = -count;
    }
    if (count < 0 || count > MAX_ELEMENTS - soFar) {
      throw bad(Kind.OUT_OF_RANGE, "has more than " + MAX_ELEMENTS + " elements");
    }
    return (int) count;
  }

  private byte[] bytes(long length) {
    byte[] bytes = new byte[available(length)];
    in.get(bytes);
    return bytes;
  }

  private int available(long length) {
    if (length < 0 || length > in.remaining()) {
      throw bad(Kind.MALFORMED, "claims " + length + " bytes, but " + in.remaining() + " are left");
    }
    return (int) length;
  }

  private int int32() {
    long whole = varint();
    if (whole != (int) whole) {
      throw bad(Kind.MALFORMED, "holds an int of more than 32 bits");
    }
    return (int) whole;
  }

  private long varint() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = in.get();
      zigzag |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw bad(Kind.MALFORMED, "holds a number of more than 64 bits");
  }
}
