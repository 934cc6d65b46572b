package io.medley.tables.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.medley.solvers.Internal;
import io.medley.tables.input.ReadLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A cell holds a list as JSON text. This writes JSON values as cells, and reads lists back. */
@Internal
public final class ListCells {
  /** Stands for an object that is too long for a cell, or that has no name to serve as a label. */
  public static final String NESTED = "{}";

  /** The fields that may name an object, the likeliest first. */
  private static final List<String> NAME_FIELDS =
      List.of(
          "name",
          "label",
          "title",
          "displayname",
          "display_name",
          "tag",
          "genre",
          "category",
          "term",
          "text",
          "value",
          "description");

  /** Parses JSON, also as Python prints it. */
  public static final JsonFactory JSON =
      JsonFactory.builder()
          // Python writes both; NaN is then refused by name, as in any table.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(ReadLimits.ROW_BYTES).build())
          .build();

  private ListCells() {}

  /**
   * The first texts in a list such as {@code ["a", 'b']}, or null when the cell is no such list. A
   * list inside it gives its own texts, and an object gives its name, as does an object alone.
   */
  public static @Nullable List<String> texts(String cell, int most) {
    List<String> texts = parsedTexts(cell, most);
    return texts != null ? texts : parsedTexts(PythonLiterals.toJson(cell), most);
  }

  /** The value that the parser stands on, as a cell. */
  public static String cell(JsonParser parser) throws IOException {
    JsonToken start = parser.currentToken();
    if (!start.isStructStart()) {
      return start == JsonToken.VALUE_NULL ? "" : Cells.trimmed(parser.getText());
    }
    StringBuilder json = new StringBuilder();
    append(parser, json);
    if (json.length() <= ReadLimits.ROW_BYTES) {
      return json.toString();
    }
    if (start == JsonToken.START_ARRAY && json.charAt(1) != '{') {
      throw new JsonParseException(parser, "a list is longer than the limit of 4 MB");
    }
    return NESTED;
  }

  static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  /** Copies a value, with each number as it was spelled, and stops copying past the limit. */
  private static void append(JsonParser parser, StringBuilder json) throws IOException {
    JsonToken token = parser.currentToken();
    if (json.length() > ReadLimits.ROW_BYTES) {
      parser.skipChildren();
    } else if (token == JsonToken.FIELD_NAME) {
      json.append(quoted(parser.getText())).append(": ");
      parser.nextToken();
      append(parser, json);
    } else if (token.isStructStart()) {
      json.append(token.asString());
      for (int i = 0; !parser.nextToken().isStructEnd(); i++) {
        json.append(i > 0 && json.length() <= ReadLimits.ROW_BYTES ? ", " : "");
        append(parser, json);
      }
      json.append(parser.currentToken().asString());
    } else {
      json.append(token == JsonToken.VALUE_STRING ? quoted(parser.getText()) : parser.getText());
    }
  }

  private static @Nullable List<String> parsedTexts(String cell, int most) {
    List<String> texts = new ArrayList<>();
    try (JsonParser parser = JSON.createParser(cell)) {
      int depth = 0;
      do {
        JsonToken token = parser.nextToken();
        if (token == null || texts.size() == most) {
          return texts;
        }
        switch (token) {
          case START_ARRAY -> depth++;
          case END_ARRAY -> depth--;
          case START_OBJECT -> texts.add(name(parser));
          case VALUE_NULL -> texts.add("");
          default -> texts.add(parser.getText());
        }
      } while (depth > 0);
      return parser.nextToken() == null ? texts : null;
    } catch (IOException e) {
      return null;
    }
  }

  /** The object's field with a familiar name, or else its only text. */
  private static String name(JsonParser parser) throws IOException {
    Map<String, String> texts = new HashMap<>();
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      String key = field.toLowerCase(Locale.ROOT);
      JsonToken value = parser.nextToken();
      if (value == JsonToken.VALUE_STRING) {
        texts.put(key, parser.getText());
      } else if (key.equals("name") && value.isScalarValue()) {
        texts.put(key, cell(parser));
      }
      parser.skipChildren();
    }
    return NAME_FIELDS.stream()
        .filter(texts::containsKey)
        .map(field -> texts.getOrDefault(field, ""))
        .findFirst()
        .orElse(texts.size() == 1 ? texts.values().iterator().next() : NESTED);
  }
}
