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
    if (!hasParts(links)) {
      return SUM.rank(query, evidence);
    }
    IntToDoubleFunction others = others(query, evidence);
    return item -> sum(place -> score(links, place, item)) + others.applyAsDouble(item);
  }

  @Override
  public double[] rankAll(Query query, List<Evidence> evidence, int[] items) {
    List<Link> links = links(evidence);
    if (!hasParts(links)) {
      return Ranker.super.rankAll(query, evidence, items);
    }
    double[][] byPlace = new double[links.get(0).places][items.length];
    for (int place = 0; place < byPlace.length; place++) {
      for (int i = 0; i < items.length; i++) {
        byPlace[place][i] = score(links, place, items[i]);
      }
    }
    double[] typical = Arrays.stream(byPlace).mapToDouble(SubjectRanker::typical).toArray();
    double best = Arrays.stream(typical).max().orElseThrow();
    lifts = new double[typical.length];
    Arrays.setAll(
        lifts,
        place ->
            Math.min(MOST_LIFT, best - typical[place])
                - StrictMath.log1p(place * place / (HALF_PLACE * HALF_PLACE)));
    IntToDoubleFunction others = others(query, evidence);
    double[] scores = new double[items.length];
    Arrays.setAll(scores, i -> sum(place -> byPlace[place][i]) + others.applyAsDouble(items[i]));
    return scores;
  }

  @Override
  public double relevance(double score, double bestScore) {
    return Ranker.likelihood(score, bestScore);
  }

  /** Adds up an item's relevances to the parts of the subject, as logarithms. */
  private double sum(IntToDoubleFunction scoreOfPlace) {
    double sum = 0;
    for (int place = 0; place < lifts.length; place++) {
      sum += StrictMath.exp(scoreOfPlace.applyAsDouble(place) + lifts[place]);
    }
    return StrictMath.log(sum);
  }

  private static boolean hasParts(List<Link> links) {
    return links.size() > 1 && links.get(0).places > 1;
  }

  private static IntToDoubleFunction others(Query query, List<Evidence> evidence) {
    return SUM.rank(query, evidence.stream().filter(one -> !(one instanceof Link)).toList());
  }

  private static double typical(double[] scores) {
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
