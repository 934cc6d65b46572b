package io.medley.solvers;

/** Controls that cannot all be honoured. The message names them, and the field is the first. */
public final class ConflictException extends InvalidValueException {
  /** A conflict over a pin. */
  ConflictException(String message) {
    this(OptionKeys.PIN, message);
  }

  ConflictException(OptionKey<?> option, String message) {
    super(option.name(), Kind.CONFLICT, message);
  }
}
