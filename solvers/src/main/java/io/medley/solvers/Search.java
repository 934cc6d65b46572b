package io.medley.solvers;

import io.medley.solvers.algorithm.Algorithm;
import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.LazyGreedy;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.refinement.Refiner;
import io.medley.solvers.refinement.ValuedSet;
import org.jspecify.annotations.Nullable;

/** One search for the best allowed set: the algorithm, and then refinement. */
final class Search {
  private final int[] core;
  private final boolean shortlisted;
  private final Outcome outcome;
  private final Refiner refiner;

  /** Searches; where an allowed set is already known, the result is no worse. */
  Search(SelectionTask task, AllowedSets allowed, @Nullable ValuedSet known) {
    Options options = task.options();
    core = allowed.core(task.objective());
    Problem whole = new Problem(task.objective(), allowed.quotas(), task.problem().keys());
    Problem problem = RemainingProblem.of(whole, core);
    Algorithm algorithm = Algorithms.named(options.algorithm(), options.tuning());
    // Refinement looks at every candidate, so it needs only a fair start.
    int[] listed = options.refine() ? task.objective().shortlist() : new int[0];
    shortlisted = listed.length > 0;
    ValuedSet start;
    if (shortlisted) {
      Shortlisted part = Shortlisted.of(whole, task.objective(), listed, core);
      outcome = algorithm.solve(part.problem());
      int[] found = Elements.at(part.elements(), outcome.elements());
      start = new ValuedSet(Elements.union(core, found), outcome.value());
    } else {
      outcome = algorithm.solve(problem);
      start = withCore(outcome);
    }
    if (options.refine() && task.objective().costly() && !(algorithm instanceof LazyGreedy)) {
      // Such an objective gets a single round of refinement, so it needs the best start to be had.
      start = start.orBetter(withCore(new LazyGreedy().solve(problem)));
    }
    start = known == null ? start : known.orBetter(start);
    refiner =
        new Refiner(task.objective(), allowed.quotas(), allowed.pins(), start, options.refine());
  }

  ValuedSet best() {
    return refiner.best();
  }

  double upperBound() {
    return refiner.upperBound();
  }

  Outcome outcome() {
    return outcome;
  }

  /** Whether the algorithm had to start from elements that it did not choose. */
  boolean constrained() {
    return core.length > 0;
  }

  /** Whether the algorithm saw only some of the candidates. */
  boolean shortlisted() {
    return shortlisted;
  }

  private ValuedSet withCore(Outcome found) {
    return new ValuedSet(Elements.union(core, found.elements()), found.value());
  }
}
