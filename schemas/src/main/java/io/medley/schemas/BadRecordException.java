package io.medley.schemas;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import org.jspecify.annotations.Nullable;

/**
 * JSON or Avro that is not the record it should be. Its field and its kind are data, so no caller
 * reads the message.
 */
public final class BadRecordException extends IllegalArgumentException {
  /** What is wrong with a record. */
  public enum Kind {
    /** The bytes are not well-formed JSON or Avro. */
    MALFORMED,
    /** The record has no such field. */
    UNKNOWN_FIELD,
    /** A field that has no default is absent. */
    MISSING,
    /** A field holds another type than its own. */
    WRONG_TYPE,
    /** A field holds more than it may. */
    OUT_OF_RANGE,
    /** Two fields contradict each other. */
    CONFLICT
  }

  private final @Nullable String field;
  private final Kind kind;

  /** The message is for people, and should name the field too. */
  public BadRecordException(@Nullable String field, Kind kind, String message) {
    super(message);
    this.field = field;
    this.kind = kind;
  }

  /** JSON that does not parse, with the line and the column at which it fails. */
  public static BadRecordException badJson(JsonProcessingException cause) {
    JsonLocation at = cause.getLocation();
    String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
    // Only for display: Jackson appends a second location, in terms of its own buffers.
    String what = cause.getOriginalMessage().replaceFirst("(?s) \\((start marker|for ).*", "");
    BadRecordException refusal =
        new BadRecordException(
            null, Kind.MALFORMED, "bad JSON" + where + ": " + Text.oneLine(what, 200));
    refusal.initCause(cause);
    return refusal;
  }

  /**
   * The record's field that is at fault or holds the fault; null if it is the record as a whole.
   */
  public @Nullable String field() {
    return field;
  }

  /** What is wrong with the record. */
  public Kind kind() {
    return kind;
  }
}
