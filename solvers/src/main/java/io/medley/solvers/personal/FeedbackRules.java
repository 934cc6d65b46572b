package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.Options;
import io.medley.solvers.personal.feedback.CommonEvents;
import java.time.Duration;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a catalogue's feedback means. Histories keep what users did, and the rules are applied when
 * one is read, so a change of rules holds for all earlier feedback.
 *
 * @param events weights by event name, in place of the defaults. A like is 1 and a view 0.4; a
 *     negative weight pushes similar items away
 * @param repeatAfter how long after a user last met an item it may be offered again; null for never
 * @param scale the scale of the ratings; null finds it from the ratings themselves
 * @param halfLife of popularity. With one, items are scored by their recent popularity, in place of
 *     any scores of their own; null for none
 */
public record FeedbackRules(
    Map<String, Double> events,
    @Nullable Duration repeatAfter,
    @Nullable RatingScale scale,
    @Nullable Duration halfLife) {

  /** The default weights, no repeats, and the scale that the ratings suggest. */
  public static final FeedbackRules DEFAULT = new FeedbackRules(Map.of(), null, null);

  private static final int LONGEST_NAME = 100;
  private static final int HEAVIEST = 1_000;
  private static final Duration LONGEST_DURATION = Duration.ofDays(36_500);

  /** Checks the weights and the duration, and respells the names with {@link #eventName}. */
  public FeedbackRules {
    Map<String, Double> checked = new TreeMap<>();
    for (Map.Entry<String, Double> event : events.entrySet()) {
      String name = eventName(event.getKey());
      double weight = event.getValue();
      if (!(Math.abs(weight) <= HEAVIEST)) {
        throw InvalidValueException.outOfRange(
            "events",
            "events: %s must weigh from -%s to %2$s, not %s".formatted(name, HEAVIEST, weight));
      }
      if (CommonEvents.isRating(name)) {
        throw InvalidValueException.outOfRange(
            "events",
            "events: " + name + " takes no weight, since a rating is weighed on its scale");
      }
      Double other = checked.put(name, weight);
      if (other != null && other != weight) {
        throw InvalidValueException.outOfRange(
            "events", "events: " + name + " is given two weights");
      }
    }
    events = Collections.unmodifiableMap(checked);
    if (repeatAfter != null
        && (repeatAfter.isNegative() || repeatAfter.compareTo(LONGEST_DURATION) > 0)) {
      throw InvalidValueException.outOfRange(
          "repeatAfter", "repeatAfter must be from 0 to 100 years");
    }
    if (halfLife != null && (halfLife.compareTo(LONGEST_DURATION) > 0 || halfLife.toMillis() < 1)) {
      throw InvalidValueException.outOfRange("halfLife", "halfLife must be from 1ms to 100 years");
    }
  }

  /** Rules without a half-life. */
  public FeedbackRules(
      Map<String, Double> events, @Nullable Duration repeatAfter, @Nullable RatingScale scale) {
    this(events, repeatAfter, scale, null);
  }

  /**
   * The one spelling of an event's name: lower case, without spaces, hyphens or underscores, so
   * that {@code Add_To_Cart} is {@code addtocart}.
   */
  public static String eventName(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    StringBuilder name = new StringBuilder(lower.length());
    for (int i = 0; i < lower.length(); i++) {
      char letter = lower.charAt(i);
      if (Character.isISOControl(letter)) {
        throw InvalidValueException.outOfRange(
            "event", "event has a control character in its name");
      }
      // The first one stays, since some logs number their events -1, 0 and 1.
      if (i == 0 || (letter != ' ' && letter != '_' && letter != '-')) {
        name.append(letter);
      }
    }
    if (name.isEmpty() || name.length() > LONGEST_NAME) {
      throw InvalidValueException.outOfRange(
          "event",
          "event needs a name of 1 to %s characters, not %s"
              .formatted(LONGEST_NAME, name.length()));
    }
    return CommonEvents.meaning(name.toString()).name();
  }

  /** Whether the event has been given a weight, or all the words of its name are known. */
  public boolean knows(String event) {
    String name = eventName(event);
    return events.containsKey(name) || CommonEvents.meaning(name).known();
  }

  /** What one such event counts for; a view, if the words of its name do not say. */
  public double weight(String event) {
    Double weight = find(eventName(event));
    return weight == null ? viewWeight() : weight;
  }

  /** These rules, with this scale unless they have one. */
  public FeedbackRules orScale(@Nullable RatingScale found) {
    return scale != null || found == null
        ? this
        : new FeedbackRules(events, repeatAfter, found, halfLife);
  }

  /**
   * These rules for one feed or request, which may have a half-life and a repeatAfter of its own.
   */
  @Internal
  public FeedbackRules under(Options options) {
    Duration after = options.repeatAfter(repeatAfter);
    return Objects.equals(after, repeatAfter) && options.halfLife() == null
        ? this
        : new FeedbackRules(
            events, after, scale, options.halfLife() == null ? halfLife : options.halfLife());
  }

  /** The weight of a name that is already in its one spelling, or null. */
  @Internal
  public @Nullable Double find(String name) {
    Double given = events.get(name);
    return given != null ? given : CommonEvents.meaning(name).weight();
  }

  @Internal
  public double viewWeight() {
    return events.getOrDefault("view", CommonEvents.VIEW);
  }
}
