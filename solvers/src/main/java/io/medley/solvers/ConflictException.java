package io.medley.solvers;

/** Controls that cannot all be honoured; the message names them. */
public final class ConflictException extends IllegalArgumentException {
  ConflictException(String message) {
    super(message);
  }
}
