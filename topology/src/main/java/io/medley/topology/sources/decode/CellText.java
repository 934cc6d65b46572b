package io.medley.topology.sources.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.medley.schemas.codec.DatabaseTimes;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.tables.table.Cells;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Pattern;

/**
 * Spells a field as a file would. Logical types have been applied where there was a schema; this
 * adds those of Debezium's forms that can be told without one.
 */
final class CellText {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int MOST_DIGITS = 1_000;

  private static final Pattern DATE_WITH_ZONE = Pattern.compile("\\d{4}-\\d\\d-\\d\\dZ");

  private CellText() {}

  static String of(JsonNode field) {
    JsonNode value = field.isObject() ? plainStruct(field) : field;
    if (value.isContainerNode()) {
      return value.toString();
    } else if (value.isBigDecimal()) {
      return value.decimalValue().toPlainString();
    }
    String text = value.isNull() ? "" : DatabaseTimes.withShortYear(Cells.trimmed(value.asText()));
    return DATE_WITH_ZONE.matcher(text).matches() ? text.substring(0, text.length() - 1) : text;
  }

  private static JsonNode plainStruct(JsonNode value) {
    if (value.size() != 2) {
      return DatabaseTimes.isStructured(value) ? DatabaseTimes.ofStructured(value) : value;
    } else if (value.path("scale").isInt() && value.has("value")) {
      return decimal(value);
    }
    boolean sparse = value.path("dimensions").isInt() && value.path("vector").isArray();
    return sparse ? dense(value) : value;
  }

  /** A decimal that brings its own scale; its digits are big-endian two's complement. */
  private static JsonNode decimal(JsonNode struct) {
    long scale = struct.path("scale").longValue();
    try {
      byte[] bytes = struct.path("value").binaryValue();
      if (bytes == null
          || bytes.length == 0
          || Math.max(bytes.length, Math.abs(scale)) > MOST_DIGITS) {
        return struct;
      }
      return DecimalNode.valueOf(new BigDecimal(new BigInteger(bytes), (int) scale));
    } catch (IOException notBase64) {
      return struct;
    }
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
