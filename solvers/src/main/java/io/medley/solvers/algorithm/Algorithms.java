package io.medley.solvers.algorithm;

import io.medley.solvers.InvalidValueException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The built-in algorithms, by the names that the command line and feeds use. */
public final class Algorithms {
  private static final Map<String, Function<Tuning, Algorithm>> BY_NAME = new LinkedHashMap<>();

  static {
    register("random-multi-greedy", RandomMultiGreedy::new, check -> check);
    register("random-multi-greedy-plain", PlainRandomMultiGreedy::new, TuningCheck::exact);
    register("random-multi-greedy-plus", RandomMultiGreedyPlus::new, TuningCheck::fixedProbability);
    register("multi-greedy", MultiGreedy::new, TuningCheck::fixedProbability);
    register(
        "batched-random-greedy",
        BatchedRandomGreedy::new,
        check -> check.thresholds().batches().fixedSets());
    register(
        "greedy",
        tuning -> new LazyGreedy(),
        check -> check.exact().fixedSets().fixedProbability());
    register(
        "repeated-greedy",
        tuning -> new RepeatedGreedy(tuning, /* lazy= */ true),
        check -> check.exact().fixedProbability());
    register(
        "twin-greedy-fast",
        tuning -> new TwinGreedyFast(tuning, /* lazy= */ true),
        check -> check.thresholds().fixedSets().fixedProbability());
    register(
        "fast-sgs",
        tuning -> new FastSgs(tuning, /* lazy= */ true),
        check -> check.thresholds().fixedProbability());
  }

  private Algorithms() {}

  /** Every name, the default first. */
  public static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  /**
   * The algorithm with this name.
   *
   * @throws IllegalArgumentException if there is none, or it cannot run with this tuning or would
   *     ignore part of it. Every algorithm accepts a seed.
   */
  public static Algorithm named(String name, Tuning tuning) {
    Function<Tuning, Algorithm> factory = BY_NAME.get(name);
    if (factory == null) {
      throw InvalidValueException.unknownName(
          "algorithm", name, "one of " + String.join(", ", names()));
    }
    return factory.apply(tuning);
  }

  /**
   * A baseline without lazy evaluation, for comparisons: the same set for more queries.
   *
   * @throws IllegalArgumentException unless it is {@code repeated-greedy}, {@code twin-greedy-fast}
   *     or {@code fast-sgs}, with a tuning that {@link #named} accepts
   */
  public static Algorithm eager(String name, Tuning tuning) {
    Algorithm lazy = named(name, tuning);
    if (lazy instanceof RepeatedGreedy) {
      return new RepeatedGreedy(tuning, /* lazy= */ false);
    }
    if (lazy instanceof TwinGreedyFast) {
      return new TwinGreedyFast(tuning, /* lazy= */ false);
    }
    if (lazy instanceof FastSgs) {
      return new FastSgs(tuning, /* lazy= */ false);
    }
    throw new IllegalArgumentException("algorithm '" + name + "' has no eager form");
  }

  private static void register(
      String name, Function<Tuning, Algorithm> factory, UnaryOperator<TuningCheck> checks) {
    BY_NAME.put(
        name, tuning -> factory.apply(checks.apply(new TuningCheck(name, tuning)).tuning()));
  }
}
