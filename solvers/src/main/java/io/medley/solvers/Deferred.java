package io.medley.solvers;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is worked out when it is first read, by any thread. */
final class Deferred<T> {
  /** Null once it has served, so that what it needed can be collected. */
  private @Nullable Supplier<T> source;

  private @Nullable T value;

  Deferred(Supplier<T> source) {
    this.source = source;
  }

  synchronized T get() {
    if (source != null) {
      value = source.get();
      source = null;
    }
    return Objects.requireNonNull(value);
  }
}
