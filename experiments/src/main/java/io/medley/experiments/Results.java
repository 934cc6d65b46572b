package io.medley.experiments;

import io.medley.solvers.algorithm.Outcome;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What one study measured. It holds none of the study's data. */
record Results(
    StudyKind kind, String setting, int seeds, List<Run> runs, List<RoundsRun> roundsRuns) {

  /** One contender's answer at one m and seed. */
  record Run(
      String name,
      int style,
      boolean eager,
      int size,
      int k,
      int seed,
      double utility,
      Outcome outcome) {}

  /** One run of BatchedRandomGreedy, in the sweep over {@code n} or over {@code r}. */
  record RoundsRun(String swept, int n, int rank, int seed, int chosen, long rounds) {}

  List<Integer> sizes() {
    return runs.stream().map(Run::size).distinct().toList();
  }

  /** The first run of each contender. */
  List<Run> contenders() {
    return runs.stream().filter(run -> run.size == runs.get(0).size && run.seed == 0).toList();
  }

  PerSeedValues utility(String name, int size) {
    return sample(name, size, Run::utility);
  }

  /** The objective's own value, which for a fixed set of samples is its expected revenue. */
  PerSeedValues expectedUtility(String name, int size) {
    return sample(name, size, run -> run.outcome.value());
  }

  PerSeedValues queries(String name, int size) {
    return sample(name, size, run -> (double) run.outcome.valueQueries());
  }

  private PerSeedValues sample(String name, int size, ToDoubleFunction<Run> figure) {
    return new PerSeedValues(
        runs.stream()
            .filter(run -> run.size == size && run.name.equals(name))
            .mapToDouble(figure)
            .toArray());
  }
}
