package io.medley.topology.intake;

import io.medley.schemas.Feedback;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.Conversions;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.Histories;

/**
 * Dates one record of the feedback topic, so that it can be compared with its user's erasure.
 *
 * @param arrival when it was sent, or else when it was read, whichever is earlier
 * @param backfill whether it comes from an old log
 */
record FeedbackTimes(long arrival, long now, boolean backfill) {
  /** A time that is further ahead than this says nothing of when the event happened. */
  private static final long MOST_CLOCK_ERROR_MILLIS = 86_400_000;

  private static final long USUAL_CLOCK_ERROR_MILLIS = 60_000;

  /** Takes the record and the reaction that it stands for. */
  FeedbackUpdate update(Feedback feedback, Reaction reaction) {
    // A backfilled event has happened already, so one from the future is in some local time.
    boolean undated =
        backfill
            ? feedback.getTimestamp() == null || reaction.time() > now + USUAL_CLOCK_ERROR_MILLIS
            : reaction.time() > now + MOST_CLOCK_ERROR_MILLIS;
    return new FeedbackUpdate(
        FeedbackUpdate.Kind.REACTION,
        undated ? Reaction.UNKNOWN_TIME : Math.min(reaction.time(), arrival),
        identity(feedback, reaction),
        Histories.toBytes(reaction.arrivedAt(now)),
        Conversions.unlessEmpty(feedback.getSelection()));
  }

  private long identity(Feedback feedback, Reaction reaction) {
    String id = feedback.getEventId();
    if (feedback.getTimestamp() != null) {
      return reaction.time() > arrival ? reaction.identity() : 0;
    } else if (backfill || id == null || id.isEmpty()) {
      return 0;
    }
    // A plain reaction does not keep its id.
    return reaction.eventId() != 0
        ? reaction.eventId()
        : Interactions.numberOf(Interactions.pseudonym(id));
  }
}
