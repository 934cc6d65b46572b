package io.medley.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.medley.schemas.BadRecordException;
import io.medley.schemas.Text;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Internal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A part of a request's body that has not been parsed yet. Envelopes are taken apart by slicing
 * bytes: a tree of a large body would take many times its size.
 *
 * @param path where the part is in the body; empty for all of it
 */
@Internal
public record RawJson(String path, byte[] bytes) {
  private static final int MOST_FIELDS = 100;
  private static final int MOST_ENTRIES = 200_000;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  private interface Reader<T> {
    T read(JsonParser in) throws IOException;
  }

  /** An object's fields, which can be taken out one by one. */
  public record Fields(String path, Map<String, RawJson> left) {
    public boolean has(String name) {
      return left.containsKey(name);
    }

    public RawJson take(String name) {
      RawJson value = left.remove(name);
      if (value == null) {
        String field = Refusal.within(path, name);
        throw Refusal.bad(field, field + " is missing");
      }
      return value;
    }

    /** Null where the field is absent or null. */
    public @Nullable RawJson takeIfGiven(String name) {
      RawJson value = left.remove(name);
      return value == null || value.isNull() ? null : value;
    }

    /** The body may repeat the name in the path, so that the answer to a GET can be sent back. */
    public Fields withoutOwnName(String field, String name) {
      if (has(field) && !take(field).id().equals(name)) {
        throw Refusal.bad(field, field + " differs from the one in the path; leave it out");
      }
      return this;
    }

    public void requireNoMore() {
      for (String name : left.keySet()) {
        throw Refusal.bad(Refusal.within(path, name), "unknown field " + Text.quoted(name));
      }
    }

    /** The fields that have not been taken, as an object. */
    public RawJson rest() {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write('{');
      left.forEach(
          (name, value) -> {
            out.writeBytes((out.size() == 1 ? "\"" : ",\"").getBytes(UTF_8));
            out.writeBytes(
                new String(JsonStringEncoder.getInstance().quoteAsString(name)).getBytes(UTF_8));
            out.writeBytes("\":".getBytes(UTF_8));
            out.writeBytes(value.bytes);
          });
      out.write('}');
      return new RawJson(path, out.toByteArray());
    }
  }

  public <T extends SpecificRecord> T as(Class<T> type) {
    return Refusal.checking(path, () -> RecordJson.read(bytes, type));
  }

  /** An id: text, or a whole number as it was written. */
  public String id() {
    return parse(
        in -> {
          boolean fits = in.hasToken(JsonToken.VALUE_STRING) && !in.getText().isEmpty();
          expect(fits || in.hasToken(JsonToken.VALUE_NUMBER_INT), "text that is not empty");
          expect(UTF_8.newEncoder().canEncode(in.getText()), "whole Unicode characters");
          return in.getText();
        });
  }

  public double number() {
    return parse(
        in -> {
          expect(
              in.currentToken().isNumeric() && Double.isFinite(in.getDoubleValue()),
              "a finite number");
          return in.getDoubleValue();
        });
  }

  /** For a value that was taken from an object or an array. */
  public boolean isObject() {
    return bytes[0] == '{';
  }

  boolean isNull() {
    return bytes[0] == 'n';
  }

  /** The fields of a record. */
  public Fields fields() {
    return fields(MOST_FIELDS);
  }

  /** The entries of a map, which may be many more. */
  public Fields entries() {
    return fields(MOST_ENTRIES);
  }

  private Fields fields(int most) {
    return parse(
        in -> {
          expect(in.hasToken(JsonToken.START_OBJECT), "a JSON object");
          Map<String, RawJson> fields = new LinkedHashMap<>();
          for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
            String field = Refusal.within(path, Text.oneLine(name, 80));
            expect(fields.size() < most, "an object of at most " + most + " fields");
            in.nextToken();
            if (fields.put(name, slice(in, field)) != null) {
              throw Refusal.bad(field, field + " is given twice");
            }
          }
          return new Fields(path, fields);
        });
  }

  public List<RawJson> elements(int most) {
    return parse(
        in -> {
          expect(in.hasToken(JsonToken.START_ARRAY), "a JSON array");
          List<RawJson> elements = new ArrayList<>();
          while (in.nextToken() != JsonToken.END_ARRAY) {
            if (elements.size() == most) {
              throw Refusal.tooLarge(name(), name() + " has more than " + most + " elements");
            }
            elements.add(slice(in, path + "[" + elements.size() + "]"));
          }
          return elements;
        });
  }

  /** The elements of an array, or else this value alone. */
  public List<RawJson> oneOrMany(int most) {
    for (byte each : bytes) {
      if (!Character.isWhitespace(each)) {
        return each == '[' ? elements(most) : List.of(this);
      }
    }
    return List.of(this);
  }

  private RawJson slice(JsonParser in, String where) throws IOException {
    int start = (int) in.currentTokenLocation().getByteOffset();
    expect(start >= 0, "UTF-8 text");
    in.skipChildren().finishToken();
    int end = (int) in.currentLocation().getByteOffset();
    return new RawJson(where, Arrays.copyOfRange(bytes, start, end));
  }

  private <T> T parse(Reader<T> reader) {
    try (JsonParser in = JSON.createParser(bytes)) {
      in.nextToken();
      T value = reader.read(in);
      expect(in.nextToken() == null, "one JSON value; put several in an array");
      return value;
    } catch (JsonProcessingException e) {
      throw Refusal.bad(name(), String.valueOf(BadRecordException.badJson(e).getMessage()));
    } catch (IOException e) {
      throw Refusal.bad(name(), name() + " must be UTF-8 text");
    }
  }

  private void expect(boolean holds, String wanted) {
    if (!holds) {
      throw Refusal.bad(name(), name() + " must be " + wanted);
    }
  }

  private String name() {
    return Refusal.within(path, null);
  }
}
