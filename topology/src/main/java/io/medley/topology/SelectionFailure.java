package io.medley.topology;

import org.jspecify.annotations.Nullable;

/** One feed's selection could not be made or published. The stream is unharmed. */
final class SelectionFailure extends Exception {
  SelectionFailure(String why, @Nullable Throwable cause) {
    super(why, cause);
  }
}
