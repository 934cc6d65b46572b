package io.medley.server.transport;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.medley.schemas.BadRecordException;
import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A refusal, which is answered with an RFC 9457 problem document. */
@Internal
public final class Refusal extends RuntimeException {
  public static final String MEDIA_TYPE = "application/problem+json";

  private final int status;
  private final @Nullable String field;
  private final @Nullable String kind;

  public Refusal(int status, @Nullable String field, String detail) {
    this(status, field, null, detail);
  }

  private Refusal(int status, @Nullable String field, @Nullable String kind, String detail) {
    super(detail, null, false, false);
    this.status = status;
    this.field = field;
    this.kind = kind;
  }

  /** The refusal whose {@link #document} this is. */
  static Refusal of(int status, JsonNode document) {
    return new Refusal(
        status,
        document.path("field").textValue(),
        document.path("kind").textValue(),
        document.path("detail").asText());
  }

  public static Refusal bad(String field, String detail) {
    return new Refusal(400, field, detail);
  }

  public static Refusal notFound(String field, String detail) {
    return new Refusal(404, field, detail);
  }

  public static Refusal tooLarge(String field, String detail) {
    return new Refusal(413, field, detail);
  }

  public static Refusal unavailable(String detail) {
    return new Refusal(503, null, detail);
  }

  /**
   * Runs a check of a record, and turns its exception into a 400 with the same field and kind.
   *
   * @param path where the record is in the body, such as {@code items[3]}; empty for all of it
   */
  public static <T> T checking(String path, Supplier<T> check) {
    try {
      return check.get();
    } catch (BadRecordException e) {
      throw badRecord(path, e.field(), e.kind(), e);
    } catch (InvalidValueException e) {
      throw badRecord(path, e.field(), e.kind(), e);
    } catch (IllegalArgumentException e) {
      throw badRecord(path, null, null, e);
    }
  }

  /** Runs a check of one field. */
  public static void naming(String field, Runnable check) {
    try {
      check.run();
    } catch (IllegalArgumentException e) {
      throw bad(field, String.valueOf(e.getMessage()));
    }
  }

  /** The full name of a field of the record at this path. */
  public static String within(String path, @Nullable String field) {
    if (field == null) {
      return path.isEmpty() ? "body" : path;
    }
    return path.isEmpty() ? field : path + "." + field;
  }

  public int status() {
    return status;
  }

  public ObjectNode document() {
    ObjectNode document =
        JsonNodeFactory.instance
            .objectNode()
            .put("type", "about:blank")
            .put("title", HttpStatus.forStatus(status).getMessage())
            .put("status", status)
            .put("detail", getMessage());
    if (field != null) {
      document.put("field", field);
    }
    if (kind != null) {
      document.put("kind", kind);
    }
    return document;
  }

  private static Refusal badRecord(
      String path, @Nullable String field, @Nullable Enum<?> kind, IllegalArgumentException cause) {
    String detail = Objects.requireNonNullElse(cause.getMessage(), "it is not valid");
    String how = kind == null ? null : kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    return new Refusal(
        400, within(path, field), how, path.isEmpty() ? detail : path + ": " + detail);
  }
}
