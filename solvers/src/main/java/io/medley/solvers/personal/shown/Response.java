package io.medley.solvers.personal.shown;

import io.medley.solvers.Internal;
import io.medley.solvers.outcome.ListChange;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Weigher;
import org.jspecify.annotations.Nullable;

/**
 * A reaction, as it may be credited to a list.
 *
 * @param selection the id of the answer that led to it, if that was given
 * @param click whether it speaks for the item
 */
@Internal
public record Response(Reaction reaction, @Nullable String selection, boolean click) {
  private static final double LARGEST_AMOUNT = 1e12;

  public static Response of(Reaction reaction, @Nullable String selection, FeedbackRules rules) {
    return new Response(
        reaction, selection, reaction.meetsItem() && new Weigher(rules).unitWeight(reaction) > 0);
  }

  /** Equal for two deliveries. Stores hold it. */
  public String key() {
    return keyOf(reaction);
  }

  /** The {@link #key} of any response with this reaction. */
  public static String keyOf(Reaction reaction) {
    return (reaction.retracts() ? "-" : "+")
        + Long.toHexString(reaction.identity())
        + reaction.name().length()
        + reaction.name()
        + reaction.item();
  }

  /** In units of {@link ListChange#AMOUNT_UNIT}. A reaction that has no amount counts 1. */
  long amount() {
    double amount = reaction.event() == null ? 1 : reaction.value();
    return Math.round(
        Math.max(-LARGEST_AMOUNT, Math.min(LARGEST_AMOUNT, amount)) * ListChange.AMOUNT_UNIT);
  }
}
