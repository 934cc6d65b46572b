package io.medley.app.evaluate;

import io.medley.solvers.Options;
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
 */
record Evaluation(
    Options options,
    int users,
    int items,
    SortedMap<Double, Scores> medley,
    SortedMap<Double, Scores> mmr,
    Scores topN,
    Map<String, Scores> sources,
    Scores mostPopular) {

  /** The scores at the diversity that was asked for. */
  Scores asked(SortedMap<Double, Scores> byDiversity) {
    return Objects.requireNonNull(byDiversity.get(options.diversity()));
  }
}
