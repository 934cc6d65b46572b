package io.medley.solvers.personal.retrieve;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The items that lie nearest to the user's recent ones, where distance counts and not direction.
 */
final class DistanceEvidence implements Evidence {
  private final Nearness nearness;
  private final float[] weights;
  private final Signal signal;

  /** It gives the signal with this name and default weight. */
  DistanceEvidence(Query query, String name, double weight) {
    weights = Horizon.MEDIUM.weights(query.profile());
    nearness = Nearness.of(query, weights.length);
    signal = Signal.personal(name, weight, this::score);
  }

  @Override
  public int[] best(int count) {
    return nearness.best(weights, count);
  }

  @Override
  public double score(int item) {
    return nearness.weighted(weights, item);
  }

  @Override
  public List<Signal> signals() {
    return List.of(signal);
  }

  @Override
  public @Nullable List<String> because(int item) {
    return nearness.alike(item);
  }
}
