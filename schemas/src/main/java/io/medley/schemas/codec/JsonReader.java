package io.medley.schemas.codec;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonParser.NumberType;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.schemas.BadRecordException;
import io.medley.schemas.BadRecordException.Kind;
import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.schemas.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Reads plain JSON under a schema. Each method starts on the first token of its value. */
final class JsonReader {
  // NaN is let through, so that the check that refuses it can name the field.
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  private static final ObjectMapper TREES = new ObjectMapper();

  private final JsonParser in;

  /** The field of the outermost record that is being read. */
  private @Nullable String outerField;

  /** The field that holds the record's key, if the JSON has one beside the record's own. */
  private final @Nullable String keyField;

  private @Nullable String key;

  private JsonReader(JsonParser in, @Nullable String keyField) {
    this.in = in;
    this.keyField = keyField;
  }

  /** The key is empty if the JSON has none. */
  static Map.Entry<String, Object> read(byte[] json, Schema schema, @Nullable String keyField) {
    try (JsonParser in = JSON.createParser(json)) {
      in.nextToken();
      JsonReader reader = new JsonReader(in, keyField);
      Object record = reader.record(schema, "");
      if (in.nextToken() != null) {
        throw new BadRecordException(
            null, Kind.MALFORMED, "more follows the JSON object; send one at a time");
      }
      return Map.entry(Objects.requireNonNullElse(reader.key, ""), record);
    } catch (JsonProcessingException e) {
      throw BadRecordException.badJson(e);
    } catch (IOException e) {
      throw new BadRecordException(null, Kind.MALFORMED, "bad JSON: it is not UTF-8 text");
    }
  }

  private Object value(Schema schema, String path) throws IOException {
    return switch (schema.getType()) {
      case RECORD -> record(schema, path);
      case UNION -> value(Records.withoutNull(schema), path);
      case ARRAY -> array(schema.getElementType(), path);
      case MAP ->
          AttributeValues.isMapOfValues(schema)
              ? attributes(path)
              : map(schema.getValueType(), path);
      case STRING -> text(path);
      case BYTES -> bytes(path);
      case ENUM -> symbol(schema, path);
      case BOOLEAN -> truth(path);
      case INT -> Integer.valueOf((int) whole(path, NumberType.INT));
      case LONG -> Long.valueOf(whole(path, NumberType.LONG));
      case DOUBLE -> real(path);
      default -> throw new IllegalStateException("no record has a field of type " + schema);
    };
  }

  private SpecificRecord record(Schema schema, String path) throws IOException {
    expect(in.hasToken(JsonToken.START_OBJECT), path.isEmpty() ? "the value" : path, "an object");
    SpecificRecord record = Records.withDefaults(schema);
    String prefix = path.isEmpty() ? "" : path + ".";
    Boolean noRefine = null;
    boolean refineGiven = false;
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      Schema.Field field = schema.getField(name);
      outerField = path.isEmpty() ? name : outerField;
      boolean given = in.nextToken() != JsonToken.VALUE_NULL;
      if (record instanceof Feed && name.equals("noRefine")) {
        noRefine = given ? truth(name) : null;
      } else if (path.isEmpty() && name.equals(keyField)) {
        key = in.hasToken(JsonToken.VALUE_NUMBER_INT) ? in.getText() : text(name);
      } else if (field == null) {
        throw unknownField(schema, prefix + name);
      } else if (given) {
        boolean timeAsText = Times.isTime(field) && in.hasToken(JsonToken.VALUE_STRING);
        record.put(
            field.pos(),
            timeAsText
                ? time(name)
                : RecordJson.holdsObjects(field)
                    ? objects(name)
                    : value(field.schema(), prefix + name));
        refineGiven |= name.equals("refine");
      }
    }
    if (noRefine != null && record instanceof Feed feed) {
      if (refineGiven && feed.getRefine() == noRefine) {
        throw new BadRecordException(
            "refine", Kind.CONFLICT, "refine and noRefine contradict each other");
      }
      feed.setRefine(!noRefine);
    }
    for (Schema.Field field : schema.getFields()) {
      if (!field.hasDefaultValue() && record.get(field.pos()) == null) {
        throw new BadRecordException(
            path.isEmpty() ? field.name() : outerField,
            Kind.MISSING,
            prefix + field.name() + " is missing");
      }
    }
    return record;
  }

  private List<?> array(Schema element, String path) throws IOException {
    expect(in.hasToken(JsonToken.START_ARRAY), path, "an array");
    if (element.getType() == Schema.Type.FLOAT) {
      return floats(path);
    }
    List<Object> elements = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      checkRoom(elements.size(), path);
      elements.add(value(element, path + "[" + elements.size() + "]"));
    }
    return elements;
  }

  private List<Float> floats(String path) throws IOException {
    float[] values = new float[32];
    int count = 0;
    while (in.nextToken() != JsonToken.END_ARRAY) {
      if (!isNumber()) {
        throw wrongType(path + "[" + count + "]", "a number");
      }
      checkRoom(count, path);
      if (count == values.length) {
        values = Arrays.copyOf(values, 2 * count);
      }
      values[count++] = in.getFloatValue();
    }
    return Features.of(Arrays.copyOf(values, count));
  }

  private Map<String, Object> map(Schema entry, String path) throws IOException {
    expect(in.hasToken(JsonToken.START_OBJECT), path, "an object");
    Map<String, Object> entries = new LinkedHashMap<>();
    for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
      checkRoom(entries.size(), path);
      in.nextToken();
      entries.put(key, value(entry, path + "[" + Text.quoted(key) + "]"));
    }
    return entries;
  }

  private Map<String, String> objects(String path) throws IOException {
    expect(in.hasToken(JsonToken.START_OBJECT), path, "an object");
    Map<String, String> texts = new LinkedHashMap<>();
    TREES.<JsonNode>readTree(in).forEachEntry((name, value) -> texts.put(name, value.toString()));
    return texts;
  }

  private Map<String, Object> attributes(String path) throws IOException {
    return AttributeValues.read(
        TREES.readTree(in),
        fault -> new BadRecordException(outerField, Kind.WRONG_TYPE, path + " " + fault));
  }

  private String text(String path) throws IOException {
    expect(in.hasToken(JsonToken.VALUE_STRING), path, "text");
    return in.getText();
  }

  private Long time(String path) throws IOException {
    OptionalLong millis = Times.parse(in.getText());
    expect(millis.isPresent(), path, "a whole number, or a time such as 2030-01-31T12:00:00Z");
    return millis.getAsLong();
  }

  private ByteBuffer bytes(String path) throws IOException {
    String text = text(path);
    try {
      return ByteBuffer.wrap(Base64.getDecoder().decode(text));
    } catch (IllegalArgumentException e) {
      throw wrongType(path, "Base64 text");
    }
  }

  private Object symbol(Schema schema, String path) throws IOException {
    String name = text(path);
    expect(schema.hasEnumSymbol(name), path, "one of " + schema.getEnumSymbols());
    return Records.symbol(schema, name);
  }

  private Boolean truth(String path) throws IOException {
    expect(in.hasCurrentToken() && in.currentToken().isBoolean(), path, "true or false");
    return in.getBooleanValue();
  }

  private long whole(String path, NumberType widest) throws IOException {
    expect(in.hasToken(JsonToken.VALUE_NUMBER_INT), path, "a whole number");
    NumberType type = in.getNumberType();
    expect(
        type == NumberType.INT || type == widest,
        path,
        widest == NumberType.INT ? "a whole number of 32 bits" : "a whole number of 64 bits");
    return in.getLongValue();
  }

  private Double real(String path) throws IOException {
    expect(isNumber(), path, "a number");
    return in.getDoubleValue();
  }

  private boolean isNumber() {
    return in.hasCurrentToken() && in.currentToken().isNumeric();
  }

  private void expect(boolean holds, String path, String wanted) throws IOException {
    if (!holds) {
      throw wrongType(path, wanted);
    }
  }

  private BadRecordException wrongType(String path, String wanted) throws IOException {
    String found =
        !in.hasCurrentToken()
            ? "empty"
            : switch (in.currentToken()) {
              case START_OBJECT -> "an object";
              case START_ARRAY -> "an array";
              case VALUE_STRING -> "the text " + Text.quoted(in.getText());
              default -> Text.oneLine(in.getText(), 40);
            };
    return new BadRecordException(
        outerField, Kind.WRONG_TYPE, path + " must be " + wanted + ", not " + found);
  }

  private void checkRoom(int count, String path) {
    if (count == AvroInput.MAX_ELEMENTS) {
      throw new BadRecordException(
          outerField, Kind.OUT_OF_RANGE, path + " has more than " + count + " elements");
    }
  }

  private static BadRecordException unknownField(Schema schema, String path) {
    String known =
        schema.getFields().stream().map(Schema.Field::name).collect(Collectors.joining(", "));
    return new BadRecordException(
        Text.oneLine(path, 80),
        Kind.UNKNOWN_FIELD,
        "unknown field " + Text.quoted(path) + "; " + schema.getName() + " has " + known);
  }
}
