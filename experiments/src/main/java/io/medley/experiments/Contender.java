package io.medley.experiments;

import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.algorithm.Tuning;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/** An algorithm in a study: its style in the charts, and how to run it on a problem and a seed. */
public record Contender(
    String name, int style, Kind kind, BiFunction<Problem, Integer, Outcome> solver) {
  public static final String RANDOM = "random-multi-greedy";
  static final String PLAIN = "random-multi-greedy-plain";
  static final String PLUS = "random-multi-greedy-plus";
  static final String REPEATED = "repeated-greedy";
  static final String TWIN = "twin-greedy-fast";
  static final String SGS = "fast-sgs";
  static final String BATCHED = "batched-random-greedy";
  static final String ADAPTIVE = "adapt-random-greedy";
  public static final String ADAPTIVE_KEEPING_ALL = ADAPTIVE + " (p = 1)";

  static final List<String> BASELINES = List.of(REPEATED, TWIN, SGS);
  private static final Set<String> DETERMINISTIC = Set.of("multi-greedy", "greedy", TWIN, SGS);

  enum Kind {
    /** Run afresh for each seed. */
    RANDOMISED,
    /** Run once, and scored under each seed's realisation. */
    DETERMINISTIC,
    /** Run once, only to count its queries: it chooses the same set as its lazy form. */
    EAGER
  }

  /** Every algorithm at the paper's settings, then the baselines without lazy evaluation. */
  static List<Contender> nonAdaptive() {
    List<String> names = Algorithms.names();
    List<Contender> all = new ArrayList<>();
    for (String name : names) {
      all.add(
          new Contender(
              name,
              names.indexOf(name),
              DETERMINISTIC.contains(name) ? Kind.DETERMINISTIC : Kind.RANDOMISED,
              (problem, seed) ->
                  Algorithms.named(name, Tuning.DEFAULT.withSeed(seed)).solve(problem)));
    }
    for (String name : BASELINES) {
      all.add(
          new Contender(
              eager(name),
              names.indexOf(name),
              Kind.EAGER,
              (problem, seed) -> Algorithms.eager(name, Tuning.DEFAULT).solve(problem)));
    }
    return all;
  }

  /** Whether another seed could give another set. On a matroid, RandomMultiGreedy's p is 1. */
  boolean tossesCoinsOn(Problem problem) {
    boolean keepsAll = problem.constraint().k() == 1 && (name.equals(RANDOM) || name.equals(PLAIN));
    return kind == Kind.RANDOMISED && !keepsAll;
  }

  static String eager(String baseline) {
    return baseline + " (eager)";
  }
}
