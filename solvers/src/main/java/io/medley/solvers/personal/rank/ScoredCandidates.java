package io.medley.solvers.personal.rank;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Query;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What the sources know of one query, the candidates that they offer, and the ranker's scores.
 *
 * @param items in rising order
 * @param scores of each of those
 */
record ScoredCandidates(Query query, List<Evidence> evidence, int[] items, double[] scores) {
  /** Those that a narrower query allows, with the scores that they have. */
  ScoredCandidates within(Query narrower) {
    int[] places =
        IntStream.range(0, items.length).filter(i -> narrower.allows(items[i])).toArray();
    return new ScoredCandidates(
        narrower, evidence, Elements.at(items, places), Elements.at(scores, places));
  }

  /** These and some more, which are scored one by one. */
  ScoredCandidates joinedBy(int[] more, Ranker ranker) {
    IntToDoubleFunction score = ranker.rank(query, evidence);
    int[] all = Elements.merged(items, more);
    return new ScoredCandidates(
        query,
        evidence,
        all,
        Arrays.stream(all).mapToDouble(item -> scoreOf(item, score)).toArray());
  }

  /** A candidate's score, or else what the function gives the item. */
  double scoreOf(int item, IntToDoubleFunction otherwise) {
    int place = Arrays.binarySearch(items, item);
    return place >= 0 ? scores[place] : otherwise.applyAsDouble(item);
  }

  /** How many places they could fill, where a group takes one. */
  int choices() {
    return query.items().numbers().overview().anyGrouped()
        ? query.items().firstOfEachGroup(items).length
        : items.length;
  }
}
