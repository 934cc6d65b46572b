package io.medley.schemas.codec;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Internal;
import io.medley.schemas.Item;
import io.medley.schemas.Records;
import io.medley.schemas.Text;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.Schema;

/**
 * The values of an item's attributes, and of any other map of their type. In a record each is a
 * Boolean, a Long, a Double, a String or a list of strings, and a time is its ISO 8601 text.
 */
@Internal
public final class AttributeValues {
  private static final Schema VALUE =
      Records.withoutNull(Item.getClassSchema().getField("attributes").schema()).getValueType();

  private AttributeValues() {}

  /** Whether this is the type of an attribute's value. */
  public static boolean isValue(Schema schema) {
    return schema.isUnion() && schema.getTypes().size() == VALUE.getTypes().size();
  }

  static boolean isMapOfValues(Schema schema) {
    return schema.getType() == Schema.Type.MAP && isValue(schema.getValueType());
  }

  /**
   * The members of a JSON object. One that is null is left out.
   *
   * @param refusal makes the error from words that follow the field's name
   */
  static Map<String, Object> read(JsonNode object, Function<String, RuntimeException> refusal) {
    if (!object.isObject()) {
      throw refusal.apply("must be an object, not " + Text.oneLine(object.toString(), 40));
    }
    Map<String, Object> values = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      if (!member.getValue().isNull()) {
        values.put(member.getKey(), value(member.getKey(), member.getValue(), refusal));
      }
    }
    return values;
  }

  /** What a Java program has put into such a map, as a type that the record can hold. */
  public static Object storable(Object value) {
    if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return ((Number) value).longValue();
    } else if (value instanceof Number number && !(value instanceof Long)) {
      // Through its digits a float of 19.9 stays 19.9.
      return value instanceof Double ? value : Double.valueOf(number.toString());
    }
    boolean isTime =
        value instanceof Instant || value instanceof LocalDate || value instanceof OffsetDateTime;
    return isTime ? value.toString() : value;
  }

  /** One member of such an object, which is not null. */
  public static Object value(
      String name, JsonNode value, Function<String, RuntimeException> refusal) {
    if (value.isBoolean()) {
      return value.booleanValue();
    } else if (value.isIntegralNumber() && value.canConvertToLong()) {
      return value.longValue();
    } else if (value.isNumber()) {
      return storable(value.numberValue());
    } else if (value.isTextual()) {
      return value.textValue();
    } else if (value.isArray() && value.valueStream().allMatch(JsonNode::isTextual)) {
      List<String> texts = new ArrayList<>(value.size());
      value.forEach(text -> texts.add(text.textValue()));
      return texts;
    }
    throw refusal.apply(
        "has %s for %s; a value is a number, text, true, false or a list of text"
            .formatted(Text.oneLine(value.toString(), 40), Text.quoted(name)));
  }
}
