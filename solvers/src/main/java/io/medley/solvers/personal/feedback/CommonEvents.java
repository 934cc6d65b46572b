package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What each event name means unless a catalogue says more. Names are in their one spelling. */
@Internal
public final class CommonEvents {
  public static final double VIEW = 0.4;
  public static final double DISLIKE = -0.5;

  private static final Set<String> RATINGS = Set.of("rating", "rate", "rated");
  private static final int MOST_REMEMBERED = 10_000;
  private static final Map<String, EventMeaning> REMEMBERED = new ConcurrentHashMap<>();

  private CommonEvents() {}

  /** Whether the name says that the event's value is a rating. */
  public static boolean isRating(String name) {
    return RATINGS.contains(name);
  }

  public static EventMeaning meaning(String name) {
    EventMeaning meaning = REMEMBERED.get(name);
    if (meaning == null) {
      if (REMEMBERED.size() >= MOST_REMEMBERED) {
        REMEMBERED.clear();
      }
      meaning = REMEMBERED.computeIfAbsent(name, EventWords::read);
    }
    return meaning;
  }
}
