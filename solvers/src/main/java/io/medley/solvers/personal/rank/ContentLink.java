package io.medley.solvers.personal.rank;

import io.medley.solvers.personal.retrieve.Nearness;
import io.medley.solvers.personal.retrieve.Query;
import java.util.stream.IntStream;

/** Ties an item to a subject whose own features are like its own. */
final class ContentLink extends Link {
  private static final double WEIGHT = 10;

  /** An item that is unlike the subject may still go with it, as ink does with a printer. */
  private static final double LEAST_LIKENESS = -0.1;

  private final Nearness nearness;
  private final double[] alikeFrom;

  ContentLink(Query query) {
    super(query, WEIGHT, 0);
    nearness = Nearness.of(query, places);
    alikeFrom = IntStream.range(0, places).mapToDouble(nearness::alikeFrom).toArray();
  }

  @Override
  double strength(int place, int item) {
    double likeness = (nearness.between(place, item) - alikeFrom[place]) / (1 - alikeFrom[place]);
    return Math.max(LEAST_LIKENESS, likeness);
  }

  @Override
  int[] best(int place, int count) {
    return nearness.best(only(place), count);
  }
}
