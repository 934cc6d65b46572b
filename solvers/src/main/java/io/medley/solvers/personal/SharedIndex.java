package io.medley.solvers.personal;

import org.jspecify.annotations.Nullable;

/**
 * What all recommenders of one snapshot share, whatever their options. The first selection makes
 * the index, so that the thread that owns the catalogue does not wait.
 */
final class SharedIndex {
  final ItemIndex.Contents contents;
  final FeedbackRules rules;
  private final Strategy strategy;
  private @Nullable Retrieval retrieval;

  SharedIndex(ItemIndex.Contents contents, FeedbackRules rules, Strategy strategy) {
    this.contents = contents;
    this.rules = rules;
    this.strategy = strategy;
  }

  SharedIndex scanning() {
    return new SharedIndex(
        new ItemIndex.Contents(
            contents.sent(), contents.described(), contents.model(), contents.pairs(), null),
        rules,
        strategy);
  }

  synchronized Retrieval retrieval() {
    if (retrieval == null) {
      retrieval = Retrieval.of(strategy, new ItemIndex(contents));
    }
    return retrieval;
  }
}
