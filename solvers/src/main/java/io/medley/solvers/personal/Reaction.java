package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.personal.feedback.CommonEvents;
import io.medley.solvers.personal.feedback.EventMeaning;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a user did with an item. {@link FeedbackRules} say what it counts for.
 *
 * @param item the item's id; it need not be in the catalogue
 * @param kind what the user did; for a named event, what it counts as if its name has no weight
 * @param value the rating, or the amount of a named event, such as plays or hours; otherwise 0
 * @param time when, in milliseconds since 1970, or {@link #UNKNOWN_TIME}
 * @param event the event's name, as {@link FeedbackRules#eventName} spells it; null for a plain
 *     reaction, which a rating always is
 * @param eventId equal for two deliveries of one named event; 0 leaves that to the time and value
 * @param retracts whether it takes back earlier reactions to the item: those of the same event or
 *     kind, or all of them if it is a plain view. With an event's id and amount, it takes back that
 *     event alone
 * @param redated whether it came dated in the future, so that its time only says when it arrived
 */
public record Reaction(
    String item,
    Kind kind,
    double value,
    long time,
    @Nullable String event,
    long eventId,
    boolean retracts,
    boolean redated) {

  /** Reactions at this time are older than all others, and none of them is newer than another. */
  public static final long UNKNOWN_TIME = 0;

  /** What a user can do. */
  public enum Kind {
    VIEW,
    LIKE,
    DISLIKE,
    RATING;

    private final String word = name().toLowerCase(Locale.ROOT).intern();
  }

  /** Checks the item, the event and the value. */
  public Reaction {
    if (item.isEmpty()) {
      throw InvalidValueException.missing("item", "item is empty");
    }
    event = event == null || kind == Kind.RATING ? null : FeedbackRules.eventName(event);
    eventId = event == null || (retracts && value <= 0) ? 0 : eventId;
    if ((retracts && eventId == 0) || (kind != Kind.RATING && event == null)) {
      value = 0;
    } else if (!Double.isFinite(value)) {
      throw InvalidValueException.outOfRange(
          "value", "value must be a finite number, not " + value);
    }
  }

  /** A reaction at the time that it states. */
  public Reaction(
      String item,
      Kind kind,
      double value,
      long time,
      @Nullable String event,
      long eventId,
      boolean retracts) {
    this(item, kind, value, time, event, eventId, retracts, false);
  }

  /** A plain view, like, dislike or rating. */
  public Reaction(String item, Kind kind, double value, long time) {
    this(item, kind, value, time, null, 0, false);
  }

  /** A named event, such as a purchase of two or a play of one. */
  public static Reaction event(String item, String event, double amount, long time) {
    return new Reaction(item, Kind.VIEW, amount, time, event, 0, false);
  }

  /** Takes back the reactions of this name up to this time; null takes back all of them. */
  public static Reaction retraction(String item, @Nullable String event, long time) {
    return new Reaction(item, Kind.VIEW, 0, time, event, 0, true);
  }

  /** The same reaction at another time. */
  public Reaction at(long newTime) {
    return new Reaction(item, kind, value, newTime, event, eventId, retracts, redated);
  }

  /** No reaction is later than its arrival: one that claims to be is dated to that moment. */
  @Internal
  public Reaction arrivedAt(long arrival) {
    return time <= arrival
        ? this
        : new Reaction(item, kind, value, arrival, event, identity(), retracts, true);
  }

  /**
   * Whether it is anything but a dislike, a negative rating, an impression or a retraction. This
   * goes by the reaction alone; {@link History#interests} also knows the rating scale and the
   * events' weights.
   */
  public boolean showsInterest() {
    return kind != Kind.DISLIKE && value >= 0 && !retracts && !isImpression();
  }

  /** The event's name, or the kind's in lower case. */
  public String name() {
    return event == null ? kind.word : event;
  }

  /** What the words of its name say. */
  public EventMeaning meaning() {
    return CommonEvents.meaning(name());
  }

  /** Whether it says only that the item was shown to the user. */
  @Internal
  public boolean isImpression() {
    return event != null && meaning().isImpression();
  }

  /** Whether it keeps the item out of the user's sets, unless the rules weigh it otherwise. */
  @Internal
  public boolean meetsItem() {
    return !retracts && (event == null || meaning().meetsItem());
  }

  /**
   * Equal for two deliveries of one event: its id, or else a hash of its time and its value. Stored
   * histories hold this, so it must never change.
   */
  public long identity() {
    return eventId != 0 ? eventId : time * 0x9e3779b97f4a7c15L + Double.doubleToLongBits(value);
  }

  /** Whether it is a view, a like, a dislike or a rating, with no event and no retraction. */
  public boolean isPlain() {
    return event == null && !retracts;
  }

  /** Whether it is a retraction that applies to the other reaction. */
  public boolean takesBack(Reaction other) {
    return retracts
        && other.time <= time
        && (takesBackAll() || (sameName(other) && (eventId == 0 || eventId == other.eventId)));
  }

  /** Whether it is the retraction of one event, known by its id. */
  public boolean takesBackOne() {
    return retracts && eventId != 0;
  }

  private boolean takesBackAll() {
    return retracts && event == null && kind == Kind.VIEW;
  }

  private boolean sameName(Reaction other) {
    return !other.takesBackAll() && name().equals(other.name());
  }
}
