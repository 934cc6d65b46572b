package io.medley.app.service;

import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells when an instance has stopped serving for good, though nothing has said so. Kafka's threads
 * catch an {@link OutOfMemoryError} and may never work again, and an embedded broker that has gone
 * silent has nobody to restart it. Waiting is right for everything outside this process.
 */
final class Watchdog {
  private final Duration patience;
  private final LongSupplier nanoClock;

  // Java clears every soft reference before it gives up on the heap, and keeps one that is in use.
  private SoftReference<Object> canary = new SoftReference<>(new Object());
  private @Nullable Long heapRanOutAt;
  private @Nullable Long troubleSince;
  private volatile @Nullable String verdict;

  Watchdog(Duration patience, LongSupplier nanoClock) {
    this.patience = patience;
    this.nanoClock = nanoClock;
  }

  /** Call it several times a second. */
  void look(boolean ready, boolean ownBrokerIsSilent) {
    boolean heapIsFull = canary.get() == null;
    if (heapIsFull) {
      canary = new SoftReference<>(new Object());
    }
    look(ready, ownBrokerIsSilent, heapIsFull);
  }

  void look(boolean ready, boolean ownBrokerIsSilent, boolean heapIsFull) {
    long now = nanoClock.getAsLong();
    if (heapIsFull) {
      heapRanOutAt = now;
    } else if (ready && heapRanOutAt != null && now - heapRanOutAt > 2 * patience.toNanos()) {
      // A stall would have shown by now, so a later one has another cause.
      heapRanOutAt = null;
    }
    boolean heapRanOut = heapRanOutAt != null;
    if (ready || !(heapRanOut || ownBrokerIsSilent)) {
      troubleSince = null;
    } else if (troubleSince == null) {
      troubleSince = now;
    } else if (now - troubleSince > patience.toNanos()) {
      verdict =
          (heapRanOut
                  ? "memory ran out, and the service has not recovered"
                  : "the embedded broker has stopped answering, as it does when memory runs out")
              + "; give Java more, as in JAVA_OPTS=-Xmx4g";
    }
  }

  /** Why the process should end, or null. */
  @Nullable String verdict() {
    return verdict;
  }
}
