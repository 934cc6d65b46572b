package io.medley.experiments;

import io.medley.experiments.Results.RoundsRun;
import io.medley.experiments.Results.Run;
import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.algorithm.Tuning;
import io.medley.solvers.constraint.Constraint;
import io.medley.tables.Progress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Runs one study: every contender at every m, and then the counts of rounds. */
final class StudyRunner {
  private static final int HALVINGS_OF_N = 4;

  private final StudyKind kind;
  private final Study study;
  private final int seeds;
  private final Consumer<String> notes;
  private final List<Run> runs = new ArrayList<>();
  private final List<RoundsRun> roundsRuns = new ArrayList<>();

  StudyRunner(StudyKind kind, Study study, int seeds, Consumer<String> notes) {
    this.kind = kind;
    this.study = study;
    this.seeds = seeds;
    this.notes = notes;
  }

  Results run() {
    for (int size : study.sizes()) {
      stage("m = " + size, progress -> compare(size, progress));
    }
    stage("rounds against n", this::roundsAgainstN);
    stage("rounds against r", this::roundsAgainstR);
    return new Results(kind, study.setting(), seeds, runs, roundsRuns);
  }

  private void stage(String name, Consumer<Progress> work) {
    long start = System.nanoTime();
    try (Progress progress = Progress.bar(kind + ", " + name)) {
      work.accept(progress);
    }
    notes.accept(name + " took " + NumberText.of((System.nanoTime() - start) / 1e9, 1) + " s");
  }

  private void compare(int size, Progress progress) {
    Problem problem = study.problem(size);
    List<Contender> contenders = study.contenders();
    for (int i = 0; i < contenders.size(); i++) {
      Contender contender = contenders.get(i);
      boolean eager = contender.kind() == Contender.Kind.EAGER;
      Outcome outcome = contender.solver().apply(problem, 0);
      if (i == 0 && outcome.elements().length == 0) {
        throw new IllegalArgumentException(
            "the " + kind + " study has nothing to compare: no element has a positive value");
      }
      for (int seed = 0; seed < seeds; seed++) {
        if (seed > 0 && contender.tossesCoinsOn(problem)) {
          outcome = contender.solver().apply(problem, seed);
        }
        int k = problem.constraint().k();
        double utility = study.utility(outcome, seed);
        runs.add(
            new Run(contender.name(), contender.style(), eager, size, k, seed, utility, outcome));
        progress.reached((i + (seed + 1.0) / seeds) / contenders.size());
      }
    }
  }

  /**
   * Counts rounds as n varies, by keeping a random share of the candidates; r is the study's middle
   * one.
   */
  private void roundsAgainstN(Progress progress) {
    Problem whole = study.problemOfRank(study.ranks().get(study.ranks().size() / 2));
    List<Integer> shuffled =
        IntStream.range(0, whole.size())
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    e -> new SplittableRandom(whole.keys().applyAsLong(e)).nextDouble()))
            .toList();
    for (int halvings = HALVINGS_OF_N; halvings >= 0; halvings--) {
      BitSet visible = new BitSet();
      shuffled.subList(0, whole.size() >> halvings).forEach(visible::set);
      if (!visible.isEmpty()) {
        Constraint narrowed = new Narrowed(whole.constraint(), visible);
        countRounds(
            "n", visible.cardinality(), new Problem(whole.objective(), narrowed, whole.keys()));
      }
      progress.reached(1 - halvings / (HALVINGS_OF_N + 1.0));
    }
  }

  private void roundsAgainstR(Progress progress) {
    List<Integer> ranks = study.ranks();
    int reached = 0;
    for (int i = 0; i < ranks.size(); i++) {
      Problem problem = study.problemOfRank(ranks.get(i));
      if (problem.constraint().rank() > reached) {
        reached = problem.constraint().rank();
        countRounds("r", problem.size(), problem);
      }
      progress.reached((i + 1.0) / ranks.size());
    }
  }

  private void countRounds(String swept, int n, Problem problem) {
    for (int seed = 0; seed < seeds; seed++) {
      Outcome outcome =
          Algorithms.named(Contender.BATCHED, Tuning.DEFAULT.withSeed(seed)).solve(problem);
      int rank = problem.constraint().rank();
      long rounds = Objects.requireNonNull(outcome.rounds());
      roundsRuns.add(new RoundsRun(swept, n, rank, seed, outcome.elements().length, rounds));
    }
  }

  private record Narrowed(Constraint whole, BitSet visible) implements Constraint {
    @Override
    public int k() {
      return whole.k();
    }

    @Override
    public int rank() {
      return whole.rank();
    }

    @Override
    public Room empty() {
      Room room = whole.empty();
      return new Room() {
        @Override
        public boolean fits(int element) {
          return visible.get(element) && room.fits(element);
        }

        @Override
        public void add(int element) {
          room.add(element);
        }
      };
    }
  }
}
