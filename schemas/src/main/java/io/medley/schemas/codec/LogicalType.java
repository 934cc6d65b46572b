package io.medley.schemas.codec;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.MICROS;
import static java.time.temporal.ChronoUnit.MILLIS;
import static java.time.temporal.ChronoUnit.NANOS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.medley.schemas.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What an encoded value stands for, by its schema's {@code logicalType} in Avro or its name in
 * Kafka Connect and Debezium. Decimals become numbers. Dates, times, durations and UUIDs become
 * their ISO text, so that nothing can take them for a plain number. A time without a zone is in
 * UTC.
 *
 * @param name as the schema has it; empty if it has none
 */
record LogicalType(String name, Meaning meaning, UnaryOperator<JsonNode> conversion) {
  /** The kinds of logical type that readers treat differently. */
  enum Meaning {
    NONE,
    UNKNOWN,
    POINT_IN_TIME,
    OTHER
  }

  private static final String CONNECT = "org.apache.kafka.connect.data.";
  private static final String DEBEZIUM = "io.debezium.time.";

  // Arithmetic on a decimal takes time with its length and its scale.
  private static final int MAX_DECIMAL_BYTES = 1_000;
  private static final int MAX_DECIMAL_SCALE = 2_000;

  private static final Map<String, ChronoUnit> SINCE_1970 = new HashMap<>();
  private static final Map<String, ChronoUnit> LENGTHS_OF_TIME = new HashMap<>();

  static {
    since1970(DAYS, "date", CONNECT + "Date", DEBEZIUM + "Date");
    since1970(
        MILLIS,
        "timestamp-millis",
        "local-timestamp-millis",
        CONNECT + "Timestamp",
        DEBEZIUM + "Timestamp");
    since1970(MICROS, "timestamp-micros", "local-timestamp-micros", DEBEZIUM + "MicroTimestamp");
    since1970(NANOS, "timestamp-nanos", "local-timestamp-nanos", DEBEZIUM + "NanoTimestamp");
    // A time of day is given as the time since midnight: a database's TIME can exceed a day.
    lengthOfTime(MILLIS, "time-millis", CONNECT + "Time", DEBEZIUM + "Time");
    lengthOfTime(MICROS, "time-micros", DEBEZIUM + "MicroTime", DEBEZIUM + "MicroDuration");
    lengthOfTime(NANOS, DEBEZIUM + "NanoTime", DEBEZIUM + "NanoDuration");
  }

  /** The logical type of an Avro schema that is not a union. */
  static LogicalType of(Schema schema) {
    return namedIn(schema).withDefault(String.valueOf(schema.getObjectProp("connect.default")));
  }

  private static LogicalType namedIn(Schema schema) {
    if (schema.getObjectProp("logicalType") instanceof String name) {
      Object scale = schema.getObjectProp("scale");
      return named(name.toLowerCase(Locale.ROOT), scale == null ? connectScale(schema) : scale);
    } else if (schema.getObjectProp("connect.name") instanceof String name) {
      return named(name, connectScale(schema));
    }
    return named(schema.getType() == Schema.Type.RECORD ? schema.getFullName() : "", null);
  }

  /** The logical type of this name; only a decimal has a scale. */
  static LogicalType named(String name, @Nullable Object scale) {
    ChronoUnit since = SINCE_1970.get(name);
    ChronoUnit length = LENGTHS_OF_TIME.get(name);
    if (since != null) {
      return new LogicalType(name, Meaning.POINT_IN_TIME, raw -> pointInTime(whole(raw), since));
    } else if (length != null) {
      return other(
          name,
          raw ->
              text(
                  Duration.of(
                      raw.isFloatingPointNumber() ? Math.round(raw.asDouble()) : whole(raw),
                      length)));
    }
    return switch (name) {
      case "" -> new LogicalType(name, Meaning.NONE, raw -> raw);
      case "decimal", CONNECT + "Decimal" ->
          // Connect's JSON can hold the number itself.
          other(
              name,
              raw ->
                  raw.isNumber()
                      ? raw
                      : decimal(bytes(raw), scale == null ? 0 : Long.parseLong(scale.toString())));
      case "big-decimal" -> other(name, raw -> bigDecimal(bytes(raw)));
      case "io.debezium.data.VariableScaleDecimal" ->
          other(name, raw -> decimal(bytes(raw.path("value")), whole(raw.path("scale"))));
      case "uuid" -> other(name, raw -> raw.isTextual() ? raw : uuid(fixed(raw, 16)));
      case "duration" -> other(name, raw -> duration(fixed(raw, 12)));
      // These are ISO text already, but for PostgreSQL's infinities.
      case DEBEZIUM + "ZonedTimestamp", DEBEZIUM + "IsoTimestamp", DEBEZIUM + "IsoDate" ->
          new LogicalType(
              name,
              Meaning.UNKNOWN,
              raw -> raw.isTextual() ? text(DatabaseTimes.finite(raw.asText())) : raw);
      case DEBEZIUM + "StructuredDate",
          DEBEZIUM + "StructuredTimestamp",
          DEBEZIUM + "StructuredZonedTimestamp" ->
          new LogicalType(name, Meaning.POINT_IN_TIME, DatabaseTimes::ofStructured);
      default -> new LogicalType(name, Meaning.UNKNOWN, raw -> raw);
    };
  }

  /**
   * This type in a column with this default. If that is the {@linkplain DatabaseTimes#isEpoch
   * epoch}, then the epoch stands for NULL.
   */
  LogicalType withDefault(String given) {
    boolean isTime = meaning == Meaning.POINT_IN_TIME || meaning == Meaning.UNKNOWN;
    if (!isTime || !(given.equals("0") || DatabaseTimes.isEpoch(given))) {
      return this;
    }
    return new LogicalType(
        name,
        meaning,
        raw -> {
          JsonNode time = conversion.apply(raw);
          return DatabaseTimes.isEpoch(time.asText()) ? NullNode.getInstance() : time;
        });
  }

  /**
   * The value that the encoded one stands for. Null stays null.
   *
   * @throws IllegalArgumentException if it is no value of this type, with a message that goes after
   *     the field's name
   */
  JsonNode apply(JsonNode raw) {
    try {
      return raw.isNull() ? raw : conversion.apply(raw);
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
      throw new IllegalArgumentException("is not a valid " + Text.oneLine(name, 80), e);
    }
  }

  private static LogicalType other(String name, UnaryOperator<JsonNode> conversion) {
    return new LogicalType(name, Meaning.OTHER, conversion);
  }

  private static @Nullable Object connectScale(Schema schema) {
    return schema.getObjectProp("connect.parameters") instanceof Map<?, ?> parameters
        ? parameters.get("scale")
        : null;
  }

  private static JsonNode pointInTime(long count, ChronoUnit unit) {
    return text(unit == DAYS ? LocalDate.ofEpochDay(count) : Instant.EPOCH.plus(count, unit));
  }

  private static JsonNode decimal(byte[] unscaled, long scale) {
    require(
        unscaled.length <= MAX_DECIMAL_BYTES
            && scale >= -MAX_DECIMAL_SCALE
            && scale <= MAX_DECIMAL_SCALE);
    return DecimalNode.valueOf(new BigDecimal(new BigInteger(unscaled), (int) scale));
  }

  /** Its bytes are Avro in their turn: the unscaled value, and then the scale. */
  private static JsonNode bigDecimal(byte[] bytes) {
    return AvroInput.readAll(
        bytes,
        0,
        in ->
            decimal(
                bytes(in.scalar(Schema.create(Schema.Type.BYTES))),
                whole(in.scalar(Schema.create(Schema.Type.INT)))));
  }

  private static JsonNode uuid(ByteBuffer bytes) {
    return text(new UUID(bytes.getLong(), bytes.getLong()));
  }

  private static JsonNode duration(ByteBuffer bytes) {
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    long months = Integer.toUnsignedLong(bytes.getInt());
    long days = Integer.toUnsignedLong(bytes.getInt());
    BigDecimal seconds = BigDecimal.valueOf(Integer.toUnsignedLong(bytes.getInt()), 3);
    return text("P" + months + "M" + days + "DT" + seconds + "S");
  }

  private static long whole(JsonNode raw) {
    require(raw.isIntegralNumber() && raw.canConvertToLong());
    return raw.longValue();
  }

  private static ByteBuffer fixed(JsonNode raw, int length) {
    byte[] bytes = bytes(raw);
    require(bytes.length == length);
    return ByteBuffer.wrap(bytes);
  }

  private static byte[] bytes(JsonNode raw) {
    require(raw.isBinary() || raw.isTextual());
    return raw instanceof BinaryNode binary
        ? binary.binaryValue()
        : Base64.getDecoder().decode(raw.asText());
  }

  private static JsonNode text(Object value) {
    return TextNode.valueOf(value.toString());
  }

  private static void require(boolean valid) {
    if (!valid) {
      throw new IllegalArgumentException("the encoding does not fit the logical type");
    }
  }

  private static void since1970(ChronoUnit unit, String... names) {
    for (String name : names) {
      SINCE_1970.put(name, unit);
    }
  }

  private static void lengthOfTime(ChronoUnit unit, String... names) {
    for (String name : names) {
      LENGTHS_OF_TIME.put(name, unit);
    }
  }
}
