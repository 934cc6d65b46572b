package io.medley.topology.schedule;

import io.medley.solvers.Internal;
import org.jspecify.annotations.Nullable;

/** One feed's selection could not be made or published. The stream is unharmed. */
@Internal
public final class SelectionFailure extends Exception {
  public SelectionFailure(String why, @Nullable Throwable cause) {
    super(why, cause);
  }
}
