package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the words of an event's name say.
 *
 * @param name the name; always this one string, which saves memory in histories
 * @param weight null if the words do not settle it
 * @param undoes the earlier events that it takes back, as {@code unlike} does a like
 * @param known whether the name has no words but known ones
 */
@Internal
public record EventMeaning(
    String name,
    EventFamily family,
    @Nullable Double weight,
    Set<EventFamily> undoes,
    boolean known) {

  public boolean isImpression() {
    return family == EventFamily.IMPRESSION;
  }

  /** False for an impression, and where the user asks to see the item again, as by unhide. */
  public boolean meetsItem() {
    boolean restores = undoes.size() == 1 && undoes.iterator().next().weight < 0;
    return !isImpression() && !restores && !undoes.contains(EventFamily.VIEW);
  }
}
