package io.medley.topology.intake;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackHeaders;
import io.medley.schemas.Impression;
import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.topology.Conversions;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.MessageFormat;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Dates one event or impression, so that it can be compared with its user's erasure.
 *
 * @param arrival when it was sent, or else when it was read, whichever is earlier
 */
record FeedbackTimes(InputRecord origin, long arrival, long now) {
  /** A time that is further ahead than this says nothing of when the event happened. */
  private static final long MOST_CLOCK_ERROR_MILLIS = 86_400_000;

  private static final long USUAL_CLOCK_ERROR_MILLIS = 60_000;

  /** Takes the record and the reaction that it stands for. */
  FeedbackUpdate update(Feedback feedback, Reaction reaction) {
    return new FeedbackUpdate(
        FeedbackUpdate.Kind.REACTION,
        asOf(feedback.getTimestamp(), reaction.time()),
        identity(feedback, reaction),
        Histories.toBytes(reaction.arrivedAt(now)),
        Conversions.unlessEmpty(feedback.getSelection()));
  }

  FeedbackUpdate update(Key user, Impression impression) {
    Long stated = impression.getTimestamp();
    // A producer's clock may be a little ahead of the record's, as it may be for feedback.
    ShownList list = Conversions.shownList(user, impression, stated == null ? arrival : now);
    list = JobRecords.asExported(origin, list, now);
    Header backfill = origin.header(FeedbackHeaders.BACKFILL);
    if (stated == null && backfill != null) {
      list = list.fromLog(Arrays.hashCode(backfill.value()));
    }
    boolean ahead = stated != null && stated > arrival;
    return new FeedbackUpdate(
        FeedbackUpdate.Kind.IMPRESSION,
        asOf(stated, stated == null ? list.time() : Math.max(stated, list.time())),
        ahead ? hash(stated + "/" + list.items()) : 0,
        MessageFormat.write(list));
  }

  private long asOf(@Nullable Long stated, long time) {
    // A backfilled event has happened already, so one from the future is in some local time.
    boolean undated =
        origin.hasHeader(FeedbackHeaders.BACKFILL)
            ? stated == null || time > now + USUAL_CLOCK_ERROR_MILLIS
            : origin.hasHeader(FeedbackHeaders.UNDATED) || time > now + MOST_CLOCK_ERROR_MILLIS;
    return undated ? Reaction.UNKNOWN_TIME : Math.min(time, arrival);
  }

  private long identity(Feedback feedback, Reaction reaction) {
    String id = feedback.getEventId();
    if (feedback.getTimestamp() != null) {
      return reaction.time() > arrival ? reaction.identity() : 0;
    } else if (origin.hasHeader(FeedbackHeaders.BACKFILL) || id == null || id.isEmpty()) {
      return 0;
    }
    // A plain reaction does not keep its id.
    return reaction.eventId() != 0 ? reaction.eventId() : hash(id);
  }

  private static long hash(String text) {
    return Interactions.numberOf(Interactions.pseudonym(text));
  }
}
