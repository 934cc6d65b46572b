package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.LatestIndex;
import org.jspecify.annotations.Nullable;

/**
 * What all recommenders of one snapshot share, whatever their options. The first selection makes
 * the index, so that the thread that owns the catalogue does not wait.
 */
@Internal
public final class SharedIndex {
  public final ItemIndex.Contents contents;
  public final FeedbackRules rules;
  private final Strategy strategy;
  private final LatestIndex latest;
  private @Nullable Retrieval retrieval;

  public SharedIndex(
      ItemIndex.Contents contents, FeedbackRules rules, Strategy strategy, LatestIndex latest) {
    this.latest = latest;
    this.contents = contents;
    this.rules = rules;
    this.strategy = strategy;
  }

  public SharedIndex scanning() {
    return new SharedIndex(
        new ItemIndex.Contents(
            contents.sent(),
            contents.described(),
            contents.model(),
            contents.pairs(),
            null,
            contents.rates()),
        rules,
        strategy,
        new LatestIndex());
  }

  public synchronized Retrieval retrieval() {
    if (retrieval == null) {
      retrieval = Retrieval.of(strategy, latest.of(contents));
    }
    return retrieval;
  }
}
