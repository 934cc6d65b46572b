package io.medley.topology.schedule;

import io.medley.solvers.Internal;
import io.medley.solvers.limits.Backoff;

/**
 * Moves one set through the {@link SelectionState}s. The set's owner reports what happens and asks
 * when to start; an illegal move throws {@link IllegalStateException}. It is for one stream thread.
 */
@Internal
public final class SelectionLifeCycle {
  private static final Backoff RETRIES = Backoff.doubling(1_000, 300_000);

  private SelectionState state = SelectionState.CURRENT;
  private Trigger trigger = Trigger.INTERVAL;

  /** The end of the wait in {@code STALE} and {@code FAILED}. */
  private long notBefore;

  /** The pause after the last failure. It doubles with each one, and a success resets it. */
  private long retryMillis;

  /** Asks for a selection that does not wait for the interval. */
  public void request(Trigger why) {
    trigger = why;
    switch (state) {
      case CURRENT, STALE, FAILED -> moveTo(SelectionState.DUE);
      case SELECTING -> moveTo(SelectionState.OVERTAKEN);
      case DUE, OVERTAKEN -> {}
    }
  }

  /** Asks for a selection after the interval. It does nothing unless the set is current. */
  public void markStale() {
    if (state == SelectionState.CURRENT) {
      moveTo(SelectionState.STALE);
    }
  }

  /** A selection has been handed to the solver threads. */
  public void start(long now, long intervalMillis) {
    moveTo(SelectionState.SELECTING);
    notBefore = now + intervalMillis;
  }

  /** The selection was cancelled, or its result is out of date, so it is owed again. */
  public void abandon() {
    end(SelectionState.DUE);
  }

  /**
   * The selection's result has been published, or matched what was.
   *
   * @param settled false if a stability rule held the set back, so that it has further to go
   */
  public void succeed(boolean settled) {
    end(settled ? SelectionState.CURRENT : SelectionState.STALE);
    retryMillis = 0;
  }

  /** The selection threw, ran out of time or could not be published. */
  public void fail(long now) {
    end(SelectionState.FAILED);
    retryMillis = RETRIES.after(retryMillis);
    notBefore = Math.max(notBefore, now + retryMillis);
  }

  /**
   * When the next selection may start: 0 for at once, or {@link Alarm#NEVER} if none is waiting.
   *
   * @param heldUntil holds back a selection that was not requested, in addition to its own wait
   */
  public long startsAt(long heldUntil) {
    return switch (state) {
      case DUE -> 0;
      case STALE, FAILED -> Math.max(notBefore, heldUntil);
      case CURRENT, SELECTING, OVERTAKEN -> Alarm.NEVER;
    };
  }

  /** The reason for the selection that is running or, once another is requested, for that one. */
  public Trigger trigger() {
    return trigger;
  }

  public boolean isDue() {
    return state == SelectionState.DUE;
  }

  public boolean isStale() {
    return state == SelectionState.STALE;
  }

  /** Whether a selection is queued or running, overtaken or not. */
  public boolean isSelecting() {
    return state == SelectionState.SELECTING || isOvertaken();
  }

  public boolean isOvertaken() {
    return state == SelectionState.OVERTAKEN;
  }

  SelectionState state() {
    return state;
  }

  private void end(SelectionState outcome) {
    if (!isSelecting()) {
      throw new IllegalStateException("no selection can end while the set is " + state);
    }
    moveTo(isOvertaken() ? SelectionState.DUE : outcome);
    if (!isDue()) {
      trigger = Trigger.INTERVAL;
    }
  }

  private void moveTo(SelectionState next) {
    if (!state.canMoveTo(next)) {
      throw new IllegalStateException("a set cannot go from " + state + " to " + next);
    }
    state = next;
  }
}
