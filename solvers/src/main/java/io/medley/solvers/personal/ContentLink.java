package io.medley.solvers.personal;

/** Ties an item to a subject whose own features are like its own. */
final class ContentLink extends Link {
  private static final double WEIGHT = 10;

  /** An item that is unlike the subject may still go with it, as ink does with a printer. */
  private static final double LEAST_LIKENESS = -0.1;

  private final Nearness nearness;

  ContentLink(Query query) {
    super(query, WEIGHT, 0);
    nearness = Nearness.of(query, shares.length);
  }

  @Override
  double strength(int place, int item) {
    return Math.max(LEAST_LIKENESS, nearness.likeness(place, item));
  }

  @Override
  public int[] best(int count) {
    return nearness.best(shares, count);
  }
}
