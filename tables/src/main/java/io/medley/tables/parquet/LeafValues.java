package io.medley.tables.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.tables.input.ReadLimits;
import io.medley.tables.table.ListCells;
import io.medley.tables.table.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;

/** Gives stored values their meaning: decimals their scale, and dates and times their ISO form. */
final class LeafValues extends PrimitiveConverter {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int LARGEST_SCALE = 400;

  private enum Meaning {
    PLAIN,
    TEXT,
    DECIMAL,
    UNSIGNED,
    DATE,
    MILLIS,
    MICROS,
    NANOS,
    JULIAN_TIME,
    UUID,
    HALF_FLOAT
  }

  private static final Map<Class<?>, Meaning> MEANINGS =
      Map.of(
          LogicalTypeAnnotation.StringLogicalTypeAnnotation.class, Meaning.TEXT,
          LogicalTypeAnnotation.EnumLogicalTypeAnnotation.class, Meaning.TEXT,
          LogicalTypeAnnotation.JsonLogicalTypeAnnotation.class, Meaning.TEXT,
          LogicalTypeAnnotation.DateLogicalTypeAnnotation.class, Meaning.DATE,
          LogicalTypeAnnotation.UUIDLogicalTypeAnnotation.class, Meaning.UUID,
          LogicalTypeAnnotation.Float16LogicalTypeAnnotation.class, Meaning.HALF_FLOAT);

  private final Meaning meaning;
  private final int scale;
  private final Consumer<Object> sink;

  LeafValues(PrimitiveType element, Consumer<Object> sink) {
    this.sink = sink;
    meaning = meaning(element);
    scale =
        element.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal
            ? decimal.getScale()
            : 0;
    if (scale < 0 || scale > LARGEST_SCALE) {
      throw new IllegalArgumentException(element.getName() + " has " + scale + " decimal places");
    }
  }

  @Override
  public void addBoolean(boolean value) {
    sink.accept(value);
  }

  @Override
  public void addFloat(float value) {
    sink.accept(value);
  }

  @Override
  public void addDouble(double value) {
    sink.accept(value);
  }

  @Override
  public void addInt(int value) {
    addLong(meaning == Meaning.UNSIGNED ? Integer.toUnsignedLong(value) : value);
  }

  @Override
  public void addLong(long value) {
    sink.accept(
        switch (meaning) {
          case DECIMAL -> BigDecimal.valueOf(value, scale);
          case UNSIGNED -> new BigInteger(Long.toUnsignedString(value));
          case DATE -> LocalDate.ofEpochDay(value).toString();
          case MILLIS -> Instant.ofEpochMilli(value).toString();
          case MICROS -> Instant.EPOCH.plus(value, ChronoUnit.MICROS).toString();
          case NANOS -> Instant.EPOCH.plusNanos(value).toString();
          default -> Long.valueOf(value);
        });
  }

  @Override
  public void addBinary(Binary value) {
    if (value.length() > ReadLimits.ROW_BYTES && meaning != Meaning.PLAIN) {
      throw new IllegalArgumentException("a cell is longer than the limit of 4 MB");
    }
    sink.accept(
        switch (meaning) {
          case TEXT -> new String(value.getBytesUnsafe(), UTF_8);
          case DECIMAL -> new BigDecimal(new BigInteger(value.getBytes()), scale);
          case JULIAN_TIME -> julianTime(littleEndian(value)).toString();
          case UUID -> uuid(ByteBuffer.wrap(value.getBytes())).toString();
          case HALF_FLOAT ->
              Float.valueOf((float) Numbers.halfFloat(littleEndian(value).getShort()));
          // Such a cell may hold an image, which is no reason to refuse its row.
          default -> value.length() > ReadLimits.ROW_BYTES ? ListCells.NESTED : value.getBytes();
        });
  }

  private static ByteBuffer littleEndian(Binary value) {
    return ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Spark and Hive store the nanoseconds of the day, and then the Julian day. */
  private static Instant julianTime(ByteBuffer bytes) {
    long nanos = bytes.getLong();
    return Instant.EPOCH
        .plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
        .plusNanos(nanos);
  }

  private static UUID uuid(ByteBuffer bytes) {
    return new UUID(bytes.getLong(0), bytes.getLong(8));
  }

  private static Meaning meaning(PrimitiveType type) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    if (type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT96) {
      return Meaning.JULIAN_TIME;
    }
    if (logical instanceof TimestampLogicalTypeAnnotation time) {
      return Meaning.valueOf(time.getUnit().name());
    }
    if (logical instanceof IntLogicalTypeAnnotation whole) {
      return whole.isSigned() ? Meaning.PLAIN : Meaning.UNSIGNED;
    }
    if (logical instanceof DecimalLogicalTypeAnnotation) {
      return Meaning.DECIMAL;
    }
    return logical == null
        ? Meaning.PLAIN
        : MEANINGS.getOrDefault(logical.getClass(), Meaning.PLAIN);
  }
}
