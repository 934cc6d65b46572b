package io.medley.app.api;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.Context;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request whose sender has been let in: its checked parameters, and ways to answer it. */
final class Call implements AutoCloseable {
  static final String JSON_TYPE = "application/json";
  static final ObjectMapper JSON = new ObjectMapper();

  /** The places that bodies share. A small one takes one, and the largest an eighth of them. */
  static final int BODY_PLACES = 64;

  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  final Context http;
  final boolean mayWrite;
  private final int maxBodyBytes;
  private final Gate bodies;
  private Gate.@Nullable Pass place;
  private byte @Nullable [] body;

  Call(Context http, boolean mayWrite, int maxBodyBytes, Gate bodies) {
    this.http = http;
    this.mayWrite = mayWrite;
    this.maxBodyBytes = maxBodyBytes;
    this.bodies = bodies;
  }

  String catalog() {
    return segment("catalog", http.pathParam("catalog"));
  }

  Key feed() {
    return key("feed", segment("feed", http.pathParam("feed")));
  }

  /** The key of the item or the user in the path. */
  Key named(String parameter) {
    return key(parameter, http.pathParam(parameter));
  }

  /** The key of a name in this request's catalogue. */
  Key key(String field, String name) {
    try {
      return new Key(catalog(), name);
    } catch (IllegalArgumentException e) {
      throw Problem.bad(field, field + ": " + e.getMessage());
    }
  }

  /**
   * Refuses any other query parameter: a mistyped {@code user} would quietly get the shared set.
   */
  void takes(List<String> names) {
    if (http.queryString() == null) {
      return;
    }
    for (String pair : http.queryString().split("&", -1)) {
      if (!pair.matches("([^%]|%\\p{XDigit}{2})*+")) {
        String name = Text.oneLine(pair.split("=", 2)[0], 80);
        throw Problem.bad(name, name + " has a % that is not followed by two hex digits");
      }
    }
    http.queryParamMap()
        .forEach(
            (name, values) -> {
              String field = Text.oneLine(name, 80);
              if (!names.contains(name) && !name.isEmpty()) {
                String known = names.isEmpty() ? "none" : String.join(", ", names);
                throw Problem.bad(
                    field,
                    "unknown parameter " + Text.quoted(name) + "; this route takes " + known);
              } else if (values.size() > 1) {
                throw Problem.bad(field, field + " is given twice");
              }
            });
  }

  /** A query parameter; an empty one counts as absent. */
  @Nullable String query(String name) {
    String value = http.queryString() == null ? null : http.queryParam(name);
    return value == null || value.isEmpty() ? null : value;
  }

  /** A query parameter that names a catalogue or a feed. */
  @Nullable String querySegment(String name) {
    String value = query(name);
    return value == null ? null : segment(name, value);
  }

  long number(String name, long otherwise, long least, long most) {
    String text = Objects.requireNonNullElse(query(name), Long.toString(otherwise));
    long value = text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
    if (value < least || value > most) {
      throw Problem.bad(
          name,
          "%s must be a whole number from %s to %s, not %s"
              .formatted(name, least, most, Text.quoted(text)));
    }
    return value;
  }

  /** The body, whatever its Content-Type: curl sends JSON as a form unless it is told not to. */
  RawJson body() {
    if (body == null) {
      long declared = http.req().getContentLengthLong();
      requireWithinLimit(declared);
      long share = (declared < 0 ? maxBodyBytes : declared) * (BODY_PLACES / 8 - 1) / maxBodyBytes;
      place = bodies.enter(1 + (int) share);
      byte[] read;
      try {
        read = http.req().getInputStream().readNBytes(maxBodyBytes + 1);
      } catch (IOException e) {
        throw Problem.bad("body", "the body did not arrive whole");
      }
      requireWithinLimit(read.length);
      int mark = BYTE_ORDER_MARK.length;
      boolean marked =
          read.length >= mark && Arrays.equals(read, 0, mark, BYTE_ORDER_MARK, 0, mark);
      body = marked ? Arrays.copyOfRange(read, mark, read.length) : read;
    }
    return new RawJson("", body);
  }

  void json(Object value) throws IOException {
    send(JSON_TYPE, bytes(value));
  }

  /** Answers 304 if the client holds this tag, and otherwise with the bytes. */
  void tagged(String etag, String type, byte[] bytes) throws IOException {
    http.header("ETag", etag).header("Cache-Control", "private, no-cache");
    String held = http.header("If-None-Match");
    if (held != null && (held.contains(etag) || held.equals("*"))) {
      http.status(304).contentType(type);
    } else {
      send(type, bytes);
    }
  }

  void send(String type, byte[] bytes) throws IOException {
    http.res().setContentType(type);
    http.res().setContentLength(bytes.length);
    http.res().getOutputStream().write(bytes);
  }

  @Override
  public void close() {
    if (place != null) {
      place.close();
    }
  }

  static byte[] bytes(Object value) {
    try {
      return JSON.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void requireWithinLimit(long bytes) {
    if (bytes > maxBodyBytes) {
      throw Problem.tooLarge(
          "body", "the body has more than " + maxBodyBytes + " bytes (http.max.body.bytes)");
    }
  }

  private static String segment(String field, String value) {
    if (value.indexOf('/') >= 0) {
      throw Problem.bad(field, field + " cannot hold a slash: " + Text.quoted(value));
    } else if (value.length() > Key.MAX_LENGTH - 2) {
      throw Problem.bad(
          field, field + " is too long for a key of " + Key.MAX_LENGTH + " characters");
    }
    return value;
  }
}
