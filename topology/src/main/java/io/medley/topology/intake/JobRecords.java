package io.medley.topology.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Feedback;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.topology.Conversions;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.plan.ErasurePage;
import io.medley.topology.plan.MessageFormat;
import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * The input records by which Medley's own routes and commands start a job. Each is an ordinary
 * record of its topic that does no harm, with a header that says what is meant.
 */
@Internal
public final class JobRecords {
  private static final String MERGE_INTO = "medley.merge-into";
  private static final String ERASURES = "medley.erasures";
  private static final String REFUSAL = "medley.refusal";
  private static final String SHOWN_AT = "medley.shown-at";
  private static final String DROP = "medley.drop";
  private static final Duration OLDEST_DROP = Duration.ofHours(1);

  private JobRecords() {}

  /** The feedback that carries a header. By itself, it takes back an event that nobody has. */
  public static Feedback carrier(long time) {
    Feedback nothing = Records.withDefaults(Feedback.class);
    nothing.setItem("*");
    nothing.setEvent("medley");
    nothing.setRetract(true);
    nothing.setTimestamp(time);
    return nothing;
  }

  /** For a {@link #carrier} under the visitor's key. Refuses a merge that cannot be. */
  public static Header merge(Key visitor, String member) {
    Conversions.requireUser(visitor);
    Conversions.requireUser(new Key(visitor.catalog(), member));
    if (visitor.name().equals(member)) {
      throw new IllegalArgumentException("a user cannot be merged into themselves");
    }
    return new RecordHeader(MERGE_INTO, member.getBytes(UTF_8));
  }

  /** For a {@link #carrier} under any key of the catalogue that is to remember them. */
  public static Header erasures(ErasurePage page) {
    return new RecordHeader(ERASURES, MessageFormat.write(page));
  }

  /** For a {@link #carrier} under the key of a user whose row a source has refused. */
  public static Header refusal() {
    return new RecordHeader(REFUSAL, new byte[0]);
  }

  /** For an exported impression, which may not state it: the time that it was taken for. */
  public static Header shownAt(long time) {
    return new RecordHeader(SHOWN_AT, Long.toString(time).getBytes(UTF_8));
  }

  /** The list at the time of its record's {@link #shownAt}, if it has one. */
  static ShownList asExported(InputRecord origin, ShownList list, long now) {
    Header shownAt = origin.header(SHOWN_AT);
    if (shownAt == null || shownAt.value() == null) {
      return list;
    }
    long time = Math.min(now, Long.parseLong(Key.text(shownAt.value())));
    return new ShownList(list.items(), time, list.statedTime(), list.selection(), list.feed());
  }

  /** For a null in place of a catalogue's settings. */
  public static Header drop() {
    return new RecordHeader(DROP, new byte[0]);
  }

  /** Whether a record of the topic of settings drops its catalogue. */
  public static boolean isDrop(InputRecord origin) {
    return origin.value() == null && origin.hasHeader(DROP);
  }

  /** A service that reads its input anew must not drop what has been written since. */
  static void refuseOldDrop(InputRecord origin, long ageMillis) {
    if (isDrop(origin) && ageMillis > OLDEST_DROP.toMillis()) {
      throw new IllegalArgumentException(
          "the order to drop the catalogue is over an hour old, and was not carried out");
    }
  }

  /** What a record of feedback asks for; null if it is a plain event. */
  static @Nullable FeedbackUpdate updateIn(InputRecord origin, Key user, long time) {
    for (Header header : origin.headers()) {
      byte[] body = header.value();
      if (body != null && header.key().equals(MERGE_INTO)) {
        return new FeedbackUpdate(
            FeedbackUpdate.Kind.MERGE, time, merge(user, Key.text(body)).value());
      } else if (body != null && header.key().equals(ERASURES)) {
        ErasurePage page =
            Objects.requireNonNull(MessageFormat.read(body, ErasurePage.class), "no erasures");
        return new FeedbackUpdate(FeedbackUpdate.Kind.ERASURES, time, MessageFormat.write(page));
      } else if (header.key().equals(REFUSAL)) {
        return new FeedbackUpdate(FeedbackUpdate.Kind.REFUSAL, time, new byte[0]);
      }
    }
    return null;
  }
}
