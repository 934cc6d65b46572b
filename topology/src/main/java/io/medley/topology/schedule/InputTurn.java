package io.medley.topology.schedule;

import io.medley.solvers.Internal;

/**
 * Keeps half of a stream thread's time for its input. Kafka Streams halves its batch of records
 * after each punctuation, so when those follow each other closely it reads one record for each.
 */
@Internal
public final class InputTurn {
  private static final long LONGEST_NANOS = 200_000_000;
  private static final ThreadLocal<InputTurn> OF_THREAD = ThreadLocal.withInitial(InputTurn::new);

  /** Whether a record has come since the last punctuation. */
  private boolean inputFlows;

  private long startedAt;
  private long lengthNanos;

  InputTurn() {}

  /** The current thread's. */
  public static InputTurn here() {
    return OF_THREAD.get();
  }

  /** Every processor that takes many records calls this for each. */
  public void tookRecord() {
    inputFlows = true;
  }

  /** How long a punctuation that is due now should wait. */
  long nanosLeft(long now) {
    return inputFlows ? restAt(now) : 0;
  }

  /** The input gets as long as the punctuations took that have run since it last had a turn. */
  void afterPunctuation(long start, long end) {
    long unused = inputFlows ? 0 : restAt(start);
    lengthNanos = Math.min(LONGEST_NANOS, unused + end - start);
    startedAt = end;
    inputFlows = false;
  }

  /** A turn that began later than now was timed by another topology's clock, and is over. */
  private long restAt(long now) {
    long elapsed = now - startedAt;
    return elapsed < 0 ? 0 : Math.max(0, lengthNanos - elapsed);
  }
}
