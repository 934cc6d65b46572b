package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Ranks by a fixed weighted sum of the retrievers' scores. */
@Internal
public final class WeightedSum implements Ranker {
  private final double[] weights;

  /** One weight for each retriever. */
  public WeightedSum(double... weights) {
    this.weights = weights.clone();
  }

  @Override
  public IntToDoubleFunction rank(Query query, List<Evidence> evidence) {
    if (evidence.size() != weights.length) {
      throw new IllegalArgumentException(
          weights.length + " weights for " + evidence.size() + " retrievers");
    }
    return item -> {
      double sum = 0;
      for (int source = 0; source < weights.length; source++) {
        sum += weights[source] * evidence.get(source).score(item);
      }
      return sum;
    };
  }
}
