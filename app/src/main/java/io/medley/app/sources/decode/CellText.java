package io.medley.app.sources.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.medley.solvers.catalog.CatalogItem;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalTime;
import java.util.concurrent.TimeUnit;

/**
 * Rewrites the logical types of Avro, Connect and Debezium as a file would spell them: a date as
 * ISO 8601, a decimal as digits, a sparse vector as a list. A value that is not of the form that
 * its type promises is left as it is, and is refused later if its column is used.
 */
final class LogicalTypes {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int MOST_DIGITS = 1_000;
  private static final long FIRST_MILLIS = Instant.parse("0001-01-01T00:00:00Z").toEpochMilli();
  private static final long LAST_MILLIS = Instant.parse("9999-12-31T23:59:59Z").toEpochMilli();

  private LogicalTypes() {}

  /**
   * The value in plain form.
   *
   * @param type Avro's name of a logical type, or Connect's name of a schema
   * @param scale the digits after the point, if it is a decimal
   */
  static JsonNode plain(String type, int scale, JsonNode value) {
    return switch (type) {
      case "decimal", "org.apache.kafka.connect.data.Decimal" -> decimal(value, scale);
      case "date", "org.apache.kafka.connect.data.Date", "io.debezium.time.Date" ->
          instant(value, TimeUnit.DAYS);
      case "timestamp-millis",
          "local-timestamp-millis",
          "org.apache.kafka.connect.data.Timestamp",
          "io.debezium.time.Timestamp" ->
          instant(value, TimeUnit.MILLISECONDS);
      case "timestamp-micros", "local-timestamp-micros", "io.debezium.time.MicroTimestamp" ->
          instant(value, TimeUnit.MICROSECONDS);
      case "timestamp-nanos", "local-timestamp-nanos", "io.debezium.time.NanoTimestamp" ->
          instant(value, TimeUnit.NANOSECONDS);
      case "io.debezium.time.ZonedTimestamp", "io.debezium.time.IsoTimestamp" -> finite(value);
      case "io.debezium.time.IsoDate" -> withoutZone(finite(value));
      case "time-millis", "org.apache.kafka.connect.data.Time", "io.debezium.time.Time" ->
          timeOfDay(value, TimeUnit.MILLISECONDS);
      case "time-micros", "io.debezium.time.MicroTime" -> timeOfDay(value, TimeUnit.MICROSECONDS);
      case "io.debezium.time.NanoTime" -> timeOfDay(value, TimeUnit.NANOSECONDS);
      case "io.debezium.time.MicroDuration" -> seconds(value, 1e6);
      case "io.debezium.time.NanoDuration" -> seconds(value, 1e9);
      default -> value;
    };
  }

  /** Rewrites the two structs of Debezium that can be told by their fields, even with no schema. */
  static JsonNode plainStruct(JsonNode value) {
    if (value.size() == 2 && value.path("scale").isInt() && value.has("value")) {
      JsonNode number = decimal(value.path("value"), value.path("scale").intValue());
      return number.isBigDecimal() ? number : value;
    }
    boolean sparse = value.size() == 2 && value.path("dimensions").isInt();
    return sparse && value.path("vector").isArray() ? dense(value) : value;
  }

  /** Big-endian two's complement. With {@code decimal.format=NUMERIC} it is a number already. */
  private static JsonNode decimal(JsonNode value, int scale) {
    try {
      byte[] bytes = value.binaryValue();
      if (bytes == null
          || bytes.length == 0
          || bytes.length > MOST_DIGITS
          || Math.abs((long) scale) > MOST_DIGITS) {
        return value;
      }
      return DecimalNode.valueOf(new BigDecimal(new BigInteger(bytes), scale));
    } catch (IOException notBase64) {
      return value;
    }
  }

  /** PostgreSQL's infinity comes as a huge count, and becomes the last second of the year 9999. */
  private static JsonNode instant(JsonNode count, TimeUnit unit) {
    if (!count.isIntegralNumber() || !count.canConvertToLong()) {
      return count;
    }
    long millis = Math.max(FIRST_MILLIS, Math.min(LAST_MILLIS, unit.toMillis(count.longValue())));
    return NODES.textNode(Instant.ofEpochMilli(millis).toString());
  }

  private static JsonNode finite(JsonNode text) {
    return switch (text.asText()) {
      case "infinity" -> instant(NODES.numberNode(LAST_MILLIS), TimeUnit.MILLISECONDS);
      case "-infinity" -> instant(NODES.numberNode(FIRST_MILLIS), TimeUnit.MILLISECONDS);
      default -> text;
    };
  }

  /** Debezium writes a date as 2030-01-31Z. */
  private static JsonNode withoutZone(JsonNode date) {
    return date.isTextual() ? NODES.textNode(date.asText().replaceFirst("Z$", "")) : date;
  }

  /** As text, so that a column called "time" is not read as a count since 1970. */
  private static JsonNode timeOfDay(JsonNode count, TimeUnit unit) {
    return count.isIntegralNumber()
        ? NODES.textNode(LocalTime.MIDNIGHT.plusNanos(unit.toNanos(count.longValue())).toString())
        : count;
  }

  private static JsonNode seconds(JsonNode count, double perSecond) {
    return count.isNumber() ? NODES.numberNode(count.doubleValue() / perSecond) : count;
  }

  /** pgvector counts from 1. An entry is a pair in JSON, and has a key and a value in Avro. */
  private static JsonNode dense(JsonNode sparse) {
    int dimension = sparse.path("dimensions").intValue();
    if (dimension < 1 || dimension > CatalogItem.MAX_FEATURES) {
      return sparse;
    }
    ArrayNode vector = NODES.arrayNode(dimension);
    for (int i = 0; i < dimension; i++) {
      vector.add(0.0);
    }
    for (JsonNode entry : sparse.path("vector")) {
      int place = (entry.isArray() ? entry.path(0) : entry.path("key")).asInt();
      JsonNode number = entry.isArray() ? entry.path(1) : entry.path("value");
      if (place < 1 || place > dimension || !number.isNumber()) {
        return sparse;
      }
      vector.set(place - 1, number);
    }
    return vector;
  }
}
