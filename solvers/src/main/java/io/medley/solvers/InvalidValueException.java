package io.medley.solvers;

/**
 * A value that the solvers refuse. Its field and its kind are data, so no caller reads the message.
 */
public class InvalidValueException extends IllegalArgumentException {
  /** What is wrong with a value. */
  public enum Kind {
    /** It is needed, and absent or empty. */
    MISSING,
    /** It is beyond what the field takes. */
    OUT_OF_RANGE,
    /** It names an objective, a similarity or an algorithm that does not exist. */
    UNKNOWN_NAME,
    /** It contradicts another value, or the catalogue. */
    CONFLICT
  }

  private final String field;
  private final Kind kind;

  /** The message is for people, and should name the field too. */
  public InvalidValueException(String field, Kind kind, String message) {
    super(message);
    this.field = field;
    this.kind = kind;
  }

  /** A refusal of the kind {@link Kind#OUT_OF_RANGE}. */
  public static InvalidValueException outOfRange(String field, String message) {
    return new InvalidValueException(field, Kind.OUT_OF_RANGE, message);
  }

  /** A refusal of the kind {@link Kind#MISSING}. */
  public static InvalidValueException missing(String field, String message) {
    return new InvalidValueException(field, Kind.MISSING, message);
  }

  /** A refusal of a name that is not among the known ones, which the message lists. */
  public static InvalidValueException unknownName(String field, String name, String known) {
    return new InvalidValueException(
        field, Kind.UNKNOWN_NAME, field + " '" + name + "' is unknown; use " + known);
  }

  /** The option or the item's field at fault, as the records spell it, such as {@code atLeast}. */
  public String field() {
    return field;
  }

  /** What is wrong with the value. */
  public Kind kind() {
    return kind;
  }
}
