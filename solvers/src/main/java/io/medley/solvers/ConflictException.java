package io.medley.solvers;

import io.medley.solvers.personal.Reaction.Kind;

/** Controls that cannot all be honoured. The message names them, and the field is the first. */
public final class ConflictException extends InvalidValueException {

  @Internal
  public ConflictException(OptionKey<?> option, String message) {
    super(option.name(), Kind.CONFLICT, message);
  }
}
