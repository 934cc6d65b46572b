package io.medley.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.BadRecordException.Kind;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Resolver;
import org.apache.avro.Resolver.Action;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Follows Avro's plan of resolution over one record. Avro's own readers box every float and have
 * only process-wide limits; here no length is believed until the bytes for it are seen.
 */
final class AvroReader {
  /** The most elements in one array or map. */
  static final int MAX_ELEMENTS = 200_000;

  private static final int MAX_DEPTH = 32;

  private final ByteBuffer in;

  // Nulls and empty records take no bytes, so the length of the input alone does not bound work.
  private long skipsLeft;

  private @Nullable String field;

  private AvroReader(ByteBuffer in) {
    this.in = in;
    this.skipsLeft = MAX_ELEMENTS + 4L * in.remaining();
  }

  static SpecificRecord read(Action plan, byte[] bytes, int offset) {
    ByteBuffer in = ByteBuffer.wrap(bytes).position(offset).order(ByteOrder.LITTLE_ENDIAN);
    AvroReader reader = new AvroReader(in);
    try {
      SpecificRecord record = reader.record(plan);
      if (in.hasRemaining()) {
        throw new BadRecordException(
            null,
            Kind.MALFORMED,
            "bad Avro: " + in.remaining() + " bytes follow the end of the record");
      }
      return record;
    } catch (BufferUnderflowException e) {
      throw reader.bad("is cut short");
    }
  }

  private @Nullable Object value(Action action) {
    return switch (action.type) {
      case RECORD -> record(action);
      case WRITER_UNION -> {
        Action[] branches = ((Resolver.WriterUnion) action).actions;
        yield value(branches[index(branches.length)]);
      }
      case READER_UNION -> value(((Resolver.ReaderUnion) action).actualAction);
      case CONTAINER -> {
        Action element = ((Resolver.Container) action).elementAction;
        yield action.writer.getType() == Schema.Type.MAP ? map(element) : array(element);
      }
      case ENUM -> symbol(action);
      case DO_NOTHING, PROMOTE -> primitive(action.writer, action.reader);
      default -> throw mismatch(action);
    };
  }

  private SpecificRecord record(Action action) {
    if (!(action instanceof Resolver.RecordAdjust plan)) {
      throw bad(Kind.MISSING, "lacks a field that " + action.reader.getName() + " needs");
    }
    SpecificRecord record = Records.empty(plan.reader.getName());
    int next = 0;
    for (int i = 0; i < plan.fieldActions.length; i++) {
      field = plan.writer.getFields().get(i).name();
      if (plan.fieldActions[i].type == Action.Type.SKIP) {
        skip(plan.fieldActions[i].writer, 1);
      } else {
        record.put(plan.readerOrder[next++].pos(), value(plan.fieldActions[i]));
      }
    }
    for (; next < plan.readerOrder.length; next++) {
      record.put(plan.readerOrder[next].pos(), Records.defaultOf(plan.readerOrder[next]));
    }
    return record;
  }

  private List<?> array(Action element) {
    if (element.writer.getType() == Schema.Type.FLOAT && element.type == Action.Type.DO_NOTHING) {
      return floats();
    }
    List<@Nullable Object> elements = new ArrayList<>();
    for (int count = block(0); count > 0; count = block(elements.size())) {
      for (int i = 0; i < count; i++) {
        elements.add(value(element));
      }
    }
    return elements;
  }

  private List<Float> floats() {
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
    return Features.of(size == values.length ? values : Arrays.copyOf(values, size));
  }

  private Map<String, @Nullable Object> map(Action entry) {
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    for (int count = block(0); count > 0; count = block(entries.size())) {
      for (int i = 0; i < count; i++) {
        entries.put(new String(bytes(), UTF_8), value(entry));
      }
    }
    return entries;
  }

  private Object symbol(Action action) {
    List<String> symbols = action.writer.getEnumSymbols();
    String name = symbols.get(index(symbols.size()));
    Schema reader = action.reader;
    return Records.symbol(reader, reader.hasEnumSymbol(name) ? name : reader.getEnumDefault());
  }

  private @Nullable Object primitive(Schema writer, Schema reader) {
    return switch (reader.getType()) {
      case NULL -> null;
      case BOOLEAN -> in.get() != 0;
      case STRING -> new String(bytes(), UTF_8);
      case BYTES -> ByteBuffer.wrap(bytes());
      case INT -> Integer.valueOf(number(writer).intValue());
      case LONG -> Long.valueOf(number(writer).longValue());
      case FLOAT -> Float.valueOf(number(writer).floatValue());
      case DOUBLE -> Double.valueOf(number(writer).doubleValue());
      default -> throw new IllegalStateException("no record has a field of type " + reader);
    };
  }

  private Number number(Schema writer) {
    if (writer.getType() == Schema.Type.FLOAT) {
      return in.getFloat();
    } else if (writer.getType() == Schema.Type.DOUBLE) {
      return in.getDouble();
    }
    long whole = varint();
    if (writer.getType() == Schema.Type.INT && whole != (int) whole) {
      throw bad("holds an int of more than 32 bits");
    }
    return whole;
  }

  private void skip(Schema schema, int depth) {
    if (depth > MAX_DEPTH) {
      throw bad("is nested more than " + MAX_DEPTH + " deep");
    }
    if (--skipsLeft < 0) {
      throw bad("holds far more values than bytes");
    }
    switch (schema.getType()) {
      case RECORD -> schema.getFields().forEach(inner -> skip(inner.schema(), depth + 1));
      case UNION -> skip(schema.getTypes().get(index(schema.getTypes().size())), depth);
      case ARRAY, MAP -> skipElements(schema, depth + 1);
      case STRING, BYTES -> skipBytes(varint());
      case FIXED -> skipBytes(schema.getFixedSize());
      case BOOLEAN -> skipBytes(1);
      case NULL -> skipBytes(0);
      default -> number(schema);
    }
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

  private byte[] bytes() {
    byte[] bytes = new byte[available(varint())];
    in.get(bytes);
    return bytes;
  }

  private int available(long length) {
    if (length < 0 || length > in.remaining()) {
      throw bad("claims " + length + " bytes, but " + in.remaining() + " are left");
    }
    return (int) length;
  }

  private int index(int choices) {
    long index = varint();
    if (index < 0 || index >= choices) {
      throw bad("takes choice " + index + " of " + choices);
    }
    return (int) index;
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
    throw bad("holds a number of more than 64 bits");
  }

  private BadRecordException mismatch(Action action) {
    Schema wanted = action.reader.isUnion() ? action.reader.getTypes().get(1) : action.reader;
    return bad(
        Kind.WRONG_TYPE,
        "was written as "
            + action.writer.getType().getName()
            + ", which cannot be read as "
            + wanted.getType().getName());
  }

  private BadRecordException bad(String fault) {
    return bad(Kind.MALFORMED, fault);
  }

  private BadRecordException bad(Kind kind, String fault) {
    String where = field == null ? "the record" : Text.oneLine(field, 80);
    return new BadRecordException(field, kind, "bad Avro: " + where + " " + fault);
  }
}
