package io.medley.topology.learning;

import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores one catalogue's feedback on its shard, and tells those who learn from it. */
@Internal
public final class FeedbackRecorder {
  private static final Logger LOG = LoggerFactory.getLogger(FeedbackRecorder.class);
  private static final int MOST_WARNINGS = 100;

  private final Histories histories;
  private final PairCounter pairs;
  private final ModelTrainer trainer;
  private final Set<String> unknownEvents = new HashSet<>();

  public FeedbackRecorder(Histories histories, PairCounter pairs, ModelTrainer trainer) {
    this.histories = histories;
    this.pairs = pairs;
    this.trainer = trainer;
  }

  /** Takes a reaction as {@link Histories#toBytes} wrote it; null erases the user. */
  public void take(Key user, byte @Nullable [] bytes, FeedbackRules rules) {
    String pseudonym = Interactions.pseudonym(user.name());
    History before = histories.get(user.catalog(), pseudonym);
    if (bytes == null) {
      histories.erase(user);
      pairs.erased(pseudonym, before);
      trainer.afterFeedback(before.items().size());
      return;
    }
    Reaction reaction = Histories.fromBytes(bytes);
    warnIfUnknown(user.catalog(), reaction, rules);
    History.Step step = histories.add(user, reaction, rules);
    if (step != null) {
      pairs.changed(pseudonym, before, step);
      trainer.afterFeedback(1);
    }
  }

  private void warnIfUnknown(String catalog, Reaction reaction, FeedbackRules rules) {
    String event = reaction.event();
    if (event != null
        && unknownEvents.size() < MOST_WARNINGS
        && !rules.knows(event)
        && unknownEvents.add(event)) {
      LOG.warn(
          "Catalogue {}: the event {} has no weight, so it counts as a {}; give it one with"
              + " catalog set --event NAME=WEIGHT",
          Text.quoted(catalog),
          Text.quoted(event),
          reaction.kind());
    }
  }
}
