package io.medley.server.transport;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.Context;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;
import org.jspecify.annotations.Nullable;

/** One request that has passed the token check: its checked parameters, and ways to answer it. */
@Internal
public final class Call implements AutoCloseable {
  public static final String JSON_TYPE = "application/json";
  public static final String IDEMPOTENCY_KEY = "Idempotency-Key";
  public static final ObjectMapper JSON = new ObjectMapper();

  public final Context http;
  public final boolean mayWrite;
  private final Bodies.Body upload;
  private @Nullable RawJson body;

  Call(Context http, boolean mayWrite, Bodies bodies) {
    this.http = http;
    this.mayWrite = mayWrite;
    upload = bodies.of(http.req(), () -> connection().close());
  }

  /** The connection that the request came on. Closing it does not wait for the client. */
  public EndPoint connection() {
    return ServletContextRequest.getServletContextRequest(http.req())
        .getConnectionMetaData()
        .getConnection()
        .getEndPoint();
  }

  public String catalog() {
    return segment("catalog", http.pathParam("catalog"));
  }

  public Key feed() {
    return key("feed", segment("feed", http.pathParam("feed")));
  }

  /** The key of the item or the user in the path. */
  public Key named(String parameter) {
    // The router drops such a slash, and what is left may be somebody else's id.
    if (http.path().endsWith("/")) {
      throw Refusal.bad(
          parameter, "the path ends in a slash; leave it out, or write %2F if the id ends in one");
    }
    return key(parameter, http.pathParam(parameter));
  }

  /** The key of a name in this request's catalogue. */
  public Key key(String field, String name) {
    try {
      return new Key(catalog(), name);
    } catch (IllegalArgumentException e) {
      throw Refusal.bad(field, field + ": " + e.getMessage());
    }
  }

  /**
   * Refuses any other query parameter: a mistyped {@code user} would quietly get the shared set.
   */
  void requireOnly(List<String> names) {
    if (http.queryString() == null) {
      return;
    }
    for (String pair : http.queryString().split("&", -1)) {
      if (!pair.matches("([^%]|%\\p{XDigit}{2})*+")) {
        String name = Text.oneLine(pair.split("=", 2)[0], 80);
        throw Refusal.bad(name, name + " has a % that is not followed by two hex digits");
      }
    }
    http.queryParamMap()
        .forEach(
            (name, values) -> {
              String field = Text.oneLine(name, 80);
              if (!names.contains(name) && !name.isEmpty()) {
                String known = names.isEmpty() ? "none" : String.join(", ", names);
                throw Refusal.bad(
                    field,
                    "unknown parameter " + Text.quoted(name) + "; this route takes " + known);
              } else if (values.size() > 1) {
                throw Refusal.bad(field, field + " is given twice");
              }
            });
  }

  /** A query parameter; an empty one counts as absent. */
  public @Nullable String query(String name) {
    String value = http.queryString() == null ? null : http.queryParam(name);
    return value == null || value.isEmpty() ? null : value;
  }

  /** A query parameter that names a catalogue or a feed. */
  public @Nullable String querySegment(String name) {
    String value = query(name);
    return value == null ? null : segment(name, value);
  }

  /** A query parameter that is true or false; absent is false. */
  public boolean flag(String name) {
    String value = http.queryString() == null ? null : http.queryParam(name);
    if (value != null && !value.equals("true") && !value.equals("false")) {
      throw Refusal.bad(name, name + " must be true or false, not " + Text.quoted(value));
    }
    return "true".equals(value);
  }

  public long number(String name, long otherwise, long least, long most) {
    String text = Objects.requireNonNullElse(query(name), Long.toString(otherwise));
    long value = text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
    if (value < least || value > most) {
      throw Refusal.bad(
          name,
          "%s must be a whole number from %s to %s, not %s"
              .formatted(name, least, most, Text.quoted(text)));
    }
    return value;
  }

  /** The body, whatever its Content-Type: curl sends JSON as a form unless it is told not to. */
  public RawJson body() {
    if (body == null) {
      body = new RawJson("", upload.read());
    }
    return body;
  }

  public void json(Object value) throws IOException {
    send(JSON_TYPE, bytes(value));
  }

  /** Whether the request is only to be carried out on a condition. */
  public boolean hasPreconditions() {
    return http.header("If-Match") != null || http.header("If-None-Match") != null;
  }

  /** Refuses with 412 unless the conditions hold for this ETag; null is for what does not exist. */
  public void requirePreconditions(@Nullable String etag) {
    if (http.header("If-Match") != null && !names("If-Match", etag)) {
      throw new Refusal(
          412, "If-Match", "it has been changed or deleted since that ETag; read it again");
    } else if (names("If-None-Match", etag)) {
      throw new Refusal(412, "If-None-Match", "it exists already");
    }
  }

  /** A weak tag counts too, since proxies that compress an answer weaken its tag. */
  private boolean names(String header, @Nullable String etag) {
    String tags = http.header(header);
    return tags != null && etag != null && (tags.contains(etag) || tags.equals("*"));
  }

  /** An ETag that depends on these bytes alone. */
  public static String etagOf(byte[] bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes);
    return "\"" + bytes.length + "-" + sum.getValue() + "\"";
  }

  /** Answers 304 if the client already has this ETag, and otherwise with the bytes. */
  public void sendWithEtag(String etag, String type, byte[] bytes) throws IOException {
    http.header("ETag", etag).header("Cache-Control", "private, no-cache");
    if (names("If-None-Match", etag)) {
      http.status(304).contentType(type);
    } else {
      send(type, bytes);
    }
  }

  public void send(String type, byte[] bytes) throws IOException {
    http.res().setContentType(type);
    http.res().setContentLength(bytes.length);
    http.res().getOutputStream().write(bytes);
  }

  @Override
  public void close() {
    upload.close();
  }

  public static byte[] bytes(Object value) {
    try {
      return JSON.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String segment(String field, String value) {
    if (value.indexOf('/') >= 0) {
      throw Refusal.bad(field, field + " cannot hold a slash: " + Text.quoted(value));
    } else if (value.length() > Key.MAX_LENGTH - 2) {
      throw Refusal.bad(
          field, field + " is too long for a key of " + Key.MAX_LENGTH + " characters");
    }
    return value;
  }
}
