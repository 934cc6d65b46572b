package io.medley.app.api;

import java.util.concurrent.Semaphore;

/** Admits so much work at once and refuses the rest, so that nothing queues for a thread. */
final class Gate {
  /** A place inside the gate. */
  interface Pass extends AutoCloseable {
    @Override
    void close();
  }

  private final Semaphore places;
  private final String full;

  /** The message is the detail of a refusal. */
  Gate(int places, String full) {
    this.places = new Semaphore(places);
    this.full = full;
  }

  Pass enter() {
    return enter(1);
  }

  Pass enter(int count) {
    if (!places.tryAcquire(count)) {
      throw new Problem(429, null, full);
    }
    return () -> places.release(count);
  }
}
