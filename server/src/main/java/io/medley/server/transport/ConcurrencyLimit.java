package io.medley.server.transport;

import io.medley.solvers.Internal;
import java.util.concurrent.Semaphore;

/**
 * Lets a fixed number of requests run at once and refuses the rest with 429, so that nothing queues
 * for a thread.
 */
@Internal
public final class ConcurrencyLimit {
  /** The right to do one piece of work. Closing it lets another in. */
  public interface Permit extends AutoCloseable {
    @Override
    void close();
  }

  private final Semaphore permits;
  private final String whenFull;

  /** The message is the detail of a refusal. */
  public ConcurrencyLimit(int permits, String whenFull) {
    this.permits = new Semaphore(permits);
    this.whenFull = whenFull;
  }

  public Permit acquire() {
    if (!permits.tryAcquire()) {
      throw new Refusal(429, null, whenFull);
    }
    return permits::release;
  }
}
