package io.medley.server.routes;

import io.medley.server.transport.Refusal;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Lets a request wait a little for a split catalogue's shards, before it is refused with 503. */
final class ShardWait {
  private static final Duration LONGEST = Duration.ofSeconds(4);
  private static final long POLL_MILLIS = 10;

  private final long deadline = System.nanoTime() + LONGEST.toNanos();

  /** Waits until the condition holds; the words say what is amiss if it does not. */
  static void await(BooleanSupplier condition, String otherwise) {
    ShardWait patience = new ShardWait();
    while (!condition.getAsBoolean()) {
      patience.pause(otherwise);
    }
  }

  /** Waits a moment, or refuses with these words once the time is up. */
  void pause(String otherwise) {
    if (System.nanoTime() - deadline > 0) {
      throw Refusal.unavailable(otherwise);
    }
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Refusal.unavailable("the service is stopping");
    }
  }
}
