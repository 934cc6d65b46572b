package io.medley.app.evaluate;

import io.medley.solvers.Options;
import io.medley.solvers.personal.model.ModelReport;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;

/**
 * Medley's scores beside those of plain methods, which heed no limits.
 *
 * @param medley by diversity: the one that was asked for, and perhaps others
 * @param mmr likewise, for maximal marginal relevance among the same candidates
 * @param topN the best of those candidates
 * @param sources by name, the best of each source alone
 * @param groups by name: new, light and heavy users, where there are any. All other scores are
 *     those of the last two together
 */
record Evaluation(
    Options options,
    int users,
    int items,
    SortedMap<Double, Scores> medley,
    SortedMap<Double, Scores> mmr,
    Scores topN,
    Map<String, Scores> sources,
    Scores mostPopular,
    Scores latelyPopular,
    Map<String, Group> groups,
    ModelReport model) {
  /**
   * The nDCG of some of the users, at the diversity that was asked for.
   *
   * @param mostItems the length of the longest history among them
   */
  record Group(
      int users,
      int mostItems,
      double ndcg,
      double ndcgMargin,
      double latelyPopular,
      double mostPopular) {}

  /** The scores at the diversity that was asked for. */
  Scores asked(SortedMap<Double, Scores> byDiversity) {
    return Objects.requireNonNull(byDiversity.get(options.diversity()));
  }
}
