package io.medley.app.api.transport;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import io.medley.solvers.Internal;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A refusal, which is answered with an RFC 9457 problem document. */
@Internal
public final class Refusal extends RuntimeException {
  public static final String MEDIA_TYPE = "application/problem+json";

  // The checks are shared with the topics and the command line, and name the field in words.
  private static final Pattern UNKNOWN = Pattern.compile("^unknown field '(.*?)';");
  private static final Pattern QUOTED = Pattern.compile("'[^']*'");
  private static final Pattern NAMED =
      Pattern.compile(
          "\\b(title|labels|features|score|cost|url|thumbnail|expiresAt|size|limit|at-?[lL]east"
              + "|only|pin|exclude|budget|objective|similarity|decay|diversity|algorithm|epsilon"
              + "|seed|sets|keepProbability|refine|noRefine|minGain|maxChanges|interval|personal"
              + "|kind|value|timestamp|item(?= (?:is|must|has)))(?:s|ned)?\\b");

  private final int status;
  private final @Nullable String field;

  public Refusal(int status, @Nullable String field, String detail) {
    super(detail, null, false, false);
    this.status = status;
    this.field = field;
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
   * Runs a check of a record, and turns its refusal into a problem.
   *
   * @param path where the record is in the body, such as {@code items[3]}; empty for all of it
   */
  public static <T> T checking(String path, Supplier<T> check) {
    try {
      return check.get();
    } catch (IllegalArgumentException e) {
      String detail = Objects.requireNonNullElse(e.getMessage(), "it is not valid");
      throw bad(within(path, fieldIn(detail)), path.isEmpty() ? detail : path + ": " + detail);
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
    return field == null ? document : document.put("field", field);
  }

  private static @Nullable String fieldIn(String detail) {
    Matcher unknown = UNKNOWN.matcher(detail);
    if (unknown.find()) {
      return unknown.group(1);
    }
    Matcher named = NAMED.matcher(QUOTED.matcher(detail).replaceAll("''"));
    if (detail.startsWith("bad JSON") || detail.startsWith("the value ") || !named.find()) {
      return null;
    }
    return switch (named.group(1)) {
      case "limit" -> "limits";
      case "at-least" -> "atLeast";
      default -> named.group(1);
    };
  }
}
