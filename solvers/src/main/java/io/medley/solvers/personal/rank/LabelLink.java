package io.medley.solvers.personal.rank;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.retrieve.Query;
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
  private int[] leaders = new int[0];

  LabelLink(Query query) {
    super(query, WEIGHT, LEAST);
    matches =
        Arrays.stream(query.met(), 0, places).mapToObj(query.items().labels()::matchWith).toList();
  }

  @Override
  double strength(int place, int item) {
    return matches.get(place).applyAsDouble(item);
  }

  /** Hundreds of items may have just the same labels, so the best known of them are sought too. */
  @Override
  int[] best(int place, int count) {
    if (leaders.length == 0) {
      leaders = query.items().byScore().best(query, LEADERS);
    }
    Top linked = new Top(count, LEAST);
    for (int i = 0; i < leaders.length; i++) {
      linked.offer(i, strength(place, leaders[i]));
    }
    return Elements.union(
        query.items().labels().bestMatches(query, query.met()[place], count),
        Elements.at(leaders, linked.drain()));
  }
}
