package io.medley.app.files.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.medley.app.files.input.ReadLimits;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cell holds a list as JSON text. This writes JSON values as cells, and reads lists back. */
@Internal
public final class ListCells {
  /** Stands for an object, or a list inside a list. */
  public static final String NESTED = "{}";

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
   * The first texts in a list such as {@code ["a", 'b']}, or null when the cell is no such list.
   */
  public static @Nullable List<String> texts(String cell, int most) {
    List<String> texts = new ArrayList<>();
    try (JsonParser parser = JSON.createParser(cell)) {
      parser.nextToken();
      for (JsonToken t = parser.nextToken(); t != JsonToken.END_ARRAY; t = parser.nextToken()) {
        if (t == null || texts.size() == most) {
          return texts;
        }
        texts.add(scalar(parser));
      }
      return parser.nextToken() == null ? texts : null;
    } catch (IOException e) {
      return null;
    }
  }

  /** The value that the parser stands on, as a cell. */
  public static String cell(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      return Cells.trimmed(scalar(parser));
    }
    StringBuilder list = new StringBuilder("[");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      list.append(list.length() > 1 ? ", " : "");
      if (parser.currentToken() == JsonToken.VALUE_STRING) {
        list.append('"').append(JsonStringEncoder.getInstance().quoteAsString(parser.getText()));
        list.append('"');
      } else {
        list.append(parser.currentToken() == JsonToken.VALUE_NULL ? "null" : scalar(parser));
      }
      if (list.length() > ReadLimits.ROW_BYTES) {
        throw new JsonParseException(parser, "a list is longer than the limit of 4 MB");
      }
    }
    return list.append(']').toString();
  }

  private static String scalar(JsonParser parser) throws IOException {
    if (parser.currentToken().isStructStart()) {
      parser.skipChildren();
      return NESTED;
    }
    return parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText();
  }
}
