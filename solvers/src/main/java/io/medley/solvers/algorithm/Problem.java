package io.medley.solvers.algorithm;

import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Objective;
import java.util.function.IntToLongFunction;

/**
 * What an algorithm works on. Ties go to the lower element.
 *
 * @param objective the function to maximise
 * @param constraint the sets that are allowed
 * @param keys a lasting identity for each element; its coin is drawn from the seed and this, so
 *     that it does not change when other elements come and go
 */
public record Problem(Objective objective, Constraint constraint, IntToLongFunction keys) {

  /** A problem whose elements are identified by their numbers. */
  public Problem(Objective objective, Constraint constraint) {
    this(objective, constraint, element -> element);
  }

  /** The number of elements. */
  public int size() {
    return objective.size();
  }
}
