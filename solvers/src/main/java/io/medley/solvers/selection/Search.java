package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.algorithm.Algorithm;
import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.LazyGreedy;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.refinement.Refiner;
import io.medley.solvers.refinement.Refiner.Effort;
import io.medley.solvers.refinement.ValuedSet;
import org.jspecify.annotations.Nullable;

/** One search for the best allowed set: the algorithm, and then refinement. */
@Internal
public final class Search {
  /** Below this share of the bound, a set that grew from a shortlist may have missed much. */
  private static final double GOOD_ENOUGH = 0.95;

  private final int[] core;
  private final boolean shortlisted;
  private final Outcome outcome;
  private final Refiner refiner;
  private double upperBound = Double.NaN;

  /** Gives the algorithm the listed elements, or all if none are listed. */
  private Search(SelectionTask task, AllowedSets allowed, @Nullable ValuedSet known, int[] listed) {
    Options options = task.options();
    core = allowed.core(task.objective());
    shortlisted = listed.length > 0;
    Problem whole = new Problem(task.objective(), allowed.quotas(), task.problem().keys());
    Problem problem = RemainingProblem.of(whole, core);
    Algorithm algorithm = Algorithms.named(options.algorithm(), options.tuning());
    outcome =
        shortlisted
            ? Shortlisted.solve(algorithm, whole, task.objective(), listed, core)
            : algorithm.solve(problem);
    ValuedSet start = withCore(outcome);
    if (options.refine() && task.objective().costly() && !(algorithm instanceof LazyGreedy)) {
      // Such an objective gets a single round of refinement, so it needs the best start to be had.
      start = start.orBetter(withCore(new LazyGreedy().solve(problem)));
    }
    start = known == null ? start : known.orBetter(start);
    refiner = new Refiner(task.objective(), allowed.quotas(), allowed.pins(), start, task.effort());
  }

  /** Searches; where an allowed set is already known, the result is no worse. */
  public static Search run(SelectionTask task, AllowedSets allowed, @Nullable ValuedSet known) {
    Search first = first(task, allowed, known);
    if (!first.shortlisted
        || task.effort() == Effort.BRISK
        || first.best().value() >= GOOD_ENOUGH * first.upperBound()) {
      return first;
    }
    return new Search(task, allowed, first.best(), new int[0]);
  }

  /** The first try of {@link #run}, which needs no bound. */
  static Search first(SelectionTask task, AllowedSets allowed, @Nullable ValuedSet known) {
    Options options = task.options();
    // Refinement looks at every candidate, so it needs only a fair start. Without it, a shortlist
    // does as well only if no label is limited: limits call for items of rare kinds.
    boolean roughStart =
        (options.refine() || allowed.quotas().kinds() == 1)
            && options.algorithm().equals(OptionKeys.ALGORITHM.defaultValue())
            && options.tuning().epsilon() > 0;
    return new Search(task, allowed, known, roughStart ? task.objective().shortlist() : new int[0]);
  }

  ValuedSet best() {
    return refiner.best();
  }

  double upperBound() {
    if (Double.isNaN(upperBound)) {
      upperBound = refiner.upperBound();
    }
    return upperBound;
  }

  Refiner refiner() {
    return refiner;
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
