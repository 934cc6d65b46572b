package io.medley.topology.publish;

import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.schedule.SelectionFailure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a failing feed's record to the dead letters, once for each spell of failure. */
@Internal
public final class FailureReporter {
  private static final Logger LOG = LoggerFactory.getLogger(FailureReporter.class);

  private final Key feed;
  private final InputRecord definition;
  private final Outbox outbox;
  private long failures;

  public FailureReporter(Key feed, InputRecord definition, Outbox outbox) {
    this.feed = feed;
    this.definition = definition;
    this.outbox = outbox;
  }

  /**
   * Logs the 1st, 2nd, 4th, 8th... failure of a spell, since a personal feed can fail for every
   * user.
   *
   * @param what such as "the selection"
   */
  public void report(String what, SelectionFailure failure) {
    String reason = what + " failed: " + failure.getMessage();
    failures++;
    if (Long.bitCount(failures) == 1) {
      LOG.warn(
          "Feed {}: {}",
          Text.quoted(feed.toString()),
          Text.oneLine(reason, 500),
          failure.getCause());
    }
    if (failures == 1) {
      outbox.deadLetter(definition, reason);
    }
  }

  /** Ends the spell, so that the next failure is a dead letter again. */
  public void recovered() {
    failures = 0;
  }
}
