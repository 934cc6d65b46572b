package io.medley.topology.learning;

import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Weigher;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores one catalogue's feedback, and tells those who learn from it. */
@Internal
public final class FeedbackRecorder {
  private static final Logger LOG = LoggerFactory.getLogger(FeedbackRecorder.class);
  private static final int MOST_WARNINGS = 100;

  private final Histories histories;
  private final PairCounter pairs;
  private final IntConsumer onChange;
  private final Set<String> unknownEvents = new HashSet<>();

  /** The consumer is told how many reactions have come or been erased. */
  public FeedbackRecorder(Histories histories, PairCounter pairs, IntConsumer onChange) {
    this.histories = histories;
    this.pairs = pairs;
    this.onChange = onChange;
  }

  /**
   * Takes a reaction as {@link Histories#toBytes} wrote it, or with null erases the user. Returns
   * whether that may have changed the history.
   */
  public boolean take(Key user, byte @Nullable [] bytes, FeedbackRules rules) {
    String pseudonym = Interactions.pseudonym(user.name());
    History before = histories.get(user.catalog(), pseudonym);
    if (bytes == null) {
      histories.erase(user);
      pairs.erased(pseudonym, before);
      onChange.accept(before.items().size());
      return true;
    }
    Reaction reaction = Histories.fromBytes(bytes);
    warnIfUnknown(user.catalog(), reaction, rules);
    History.Step step = histories.add(user, reaction, rules);
    if (step != null) {
      pairs.changed(pseudonym, before, step);
      onChange.accept(1);
    }
    return step != null;
  }

  private void warnIfUnknown(String catalog, Reaction reaction, FeedbackRules rules) {
    String event = reaction.event();
    if (event != null
        && unknownEvents.size() < MOST_WARNINGS
        && !rules.knows(event)
        && unknownEvents.add(event)) {
      LOG.warn(
          "Catalogue {}: the event {} is unknown, and counts for {}; give it a weight with"
              + " catalog set --event NAME=WEIGHT",
          Text.quoted(catalog),
          Text.quoted(event),
          new Weigher(rules).unitWeight(reaction));
    }
  }
}
