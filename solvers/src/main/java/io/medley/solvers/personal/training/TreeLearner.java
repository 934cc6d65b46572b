package io.medley.solvers.personal.training;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.Forest;
import java.util.List;
import java.util.ServiceLoader;

/**
 * Boosts regression trees. The {@code trees} module provides one through {@link ServiceLoader},
 * since it needs native code; without one, rankers are linear. It is called on a solver thread.
 */
@Internal
public interface TreeLearner {
  /** What the trees lower. */
  interface Loss {
    /** Fills in the loss's first and second derivative by each row's prediction. */
    void derivatives(double[] predictions, float[] slopes, float[] curvatures);
  }

  /**
   * The trees, which depend on the arguments alone; none if this machine cannot run the learner.
   *
   * @param rows one after another, each with a value for each column
   * @param rising for each column, whether a higher value must never lower the prediction
   */
  List<Forest.Tree> fit(float[] rows, boolean[] rising, Loss loss);
}
