package io.medley.topology.schedule;

import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * A wall-clock punctuation that runs only when asked for. Streams commits after each punctuation,
 * so a fast periodic one would keep an idle service writing transactions.
 */
@Internal
public final class Alarm {
  public static final long NEVER = Long.MAX_VALUE;

  /** How soon a processor looks again while a selection runs or items keep changing. */
  public static final long TICK_MILLIS = 10;

  // A cancelled punctuation stays in the queue of its task until its time comes.
  private static final long LONGEST_MILLIS = 10_000;

  private final ProcessingContext context;
  private final LongSupplier nanoClock;
  private final Punctuator action;
  private @Nullable Cancellable scheduled;
  private long dueAt = NEVER;

  /** The clock times the punctuations, so that the input gets as long. */
  public Alarm(ProcessingContext context, LongSupplier nanoClock, Punctuator action) {
    this.nanoClock = nanoClock;
    this.context = context;
    this.action = action;
  }

  /** Makes the punctuation run once, at this time or before it. */
  public void ringBy(long time, long now) {
    if (time >= dueAt) {
      return;
    }
    long delay = time <= now ? 1 : Math.min(time - now, LONGEST_MILLIS);
    cancel();
    dueAt = Math.min(time, now + delay);
    scheduled =
        context.schedule(Duration.ofMillis(delay), PunctuationType.WALL_CLOCK_TIME, this::ring);
  }

  public void cancel() {
    if (scheduled != null) {
      scheduled.cancel();
    }
    scheduled = null;
    dueAt = NEVER;
  }

  private void ring(long now) {
    cancel();
    InputTurn turn = InputTurn.here();
    long start = nanoClock.getAsLong();
    long waitMillis = TimeUnit.NANOSECONDS.toMillis(turn.nanosLeft(start));
    if (waitMillis > 0) {
      ringBy(now + waitMillis, now);
      return;
    }
    action.punctuate(now);
    turn.afterPunctuation(start, nanoClock.getAsLong());
  }
}
