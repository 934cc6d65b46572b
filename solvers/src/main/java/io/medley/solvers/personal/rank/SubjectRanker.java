package io.medley.solvers.personal.rank;

import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Query;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Ranks the candidates of one request that has a subject. The sources' scores add up to the
 * logarithm of an item's relevance. With several items in the subject, the relevances to each add
 * up.
 */
final class SubjectRanker implements Ranker {
  /** The subject's item in this place counts half as much as the newest. */
  private static final double HALF_PLACE = 5;

  /** How well a part of the subject can be served is read off its so-manyth best candidate. */
  private static final int TYPICAL_RANK = 3;

  /** The most that is added to the scores of a part that has weaker candidates than another. */
  private static final double MOST_LIFT = 3;

  /** By place in the subject, what is added to its scores. The candidates decide it. */
  private double[] lifts = new double[0];

  @Override
  public IntToDoubleFunction rank(Query query, List<Evidence> evidence) {
    List<Link> links = links(evidence);
    if (links.size() < 2 || links.get(0).places < 2) {
      return SUM.rank(query, evidence);
    }
    IntToDoubleFunction others =
        SUM.rank(query, evidence.stream().filter(one -> !(one instanceof Link)).toList());
    return item -> {
      double sum = 0;
      for (int place = 0; place < lifts.length; place++) {
        sum += StrictMath.exp(score(links, place, item) + lifts[place]);
      }
      return StrictMath.log(sum) + others.applyAsDouble(item);
    };
  }

  @Override
  public double[] rankAll(Query query, List<Evidence> evidence, int[] items) {
    List<Link> links = links(evidence);
    if (!links.isEmpty() && links.get(0).places > 1) {
      double[] typical = new double[links.get(0).places];
      Arrays.setAll(typical, place -> typical(links, place, items));
      double best = Arrays.stream(typical).max().orElseThrow();
      lifts = new double[typical.length];
      Arrays.setAll(
          lifts,
          place ->
              Math.min(MOST_LIFT, best - typical[place])
                  - StrictMath.log1p(place * place / (HALF_PLACE * HALF_PLACE)));
    }
    return Ranker.super.rankAll(query, evidence, items);
  }

  @Override
  public double relevance(double score, double bestScore) {
    return Ranker.likelihood(score, bestScore);
  }

  private static double typical(List<Link> links, int place, int[] items) {
    double[] scores = Arrays.stream(items).mapToDouble(item -> score(links, place, item)).toArray();
    int[] best = Top.of(scores, TYPICAL_RANK);
    return best.length == 0 ? 0 : scores[best[best.length - 1]];
  }

  private static double score(List<Link> links, int place, int item) {
    double sum = 0;
    for (Link link : links) {
      sum += link.score(place, item);
    }
    return sum;
  }

  private static List<Link> links(List<Evidence> evidence) {
    return evidence.stream().filter(Link.class::isInstance).map(Link.class::cast).toList();
  }
}
