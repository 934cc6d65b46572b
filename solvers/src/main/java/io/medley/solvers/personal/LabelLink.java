package io.medley.solvers.personal;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Ties an item to a subject with which it shares labels, above all rare ones. */
final class LabelLink extends Link {
  private static final double WEIGHT = 4;
  private static final double LEAST = 0.2;

  /** So many of the items with the best scores are looked through for the subject's labels. */
  private static final int LEADERS = 1_000;

  private final List<IntToDoubleFunction> matches;

  LabelLink(Query query) {
    super(query, WEIGHT, LEAST);
    matches =
        Arrays.stream(query.met(), 0, shares.length)
            .mapToObj(query.items().labels()::matchWith)
            .toList();
  }

  @Override
  double strength(int place, int item) {
    return matches.get(place).applyAsDouble(item);
  }

  /** Hundreds of items may have just the same labels, so the best known of them are sought too. */
  @Override
  public int[] best(int count) {
    int[] leaders =
        Arrays.stream(query.items().byScore().best(query, LEADERS)).filter(this::links).toArray();
    double[] scores = Arrays.stream(leaders).mapToDouble(this::score).toArray();
    return Elements.union(
        query.items().labels().retrieve(query).best(count),
        Elements.at(leaders, Top.of(scores, count)));
  }
}
