package io.medley.solvers.algorithm;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The built-in algorithms, by the names that the command line and feeds use. */
public final class Algorithms {
  private static final Map<String, Function<Tuning, Algorithm>> BY_NAME = new LinkedHashMap<>();

  static {
    BY_NAME.put("random-multi-greedy", RandomMultiGreedy::new);
    BY_NAME.put("greedy", tuning -> new LazyGreedy());
  }

  private Algorithms() {}

  /** Every name, the default first. */
  public static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  /**
   * The algorithm with this name.
   *
   * @throws IllegalArgumentException if there is none, or it cannot run with this tuning
   */
  public static Algorithm named(String name, Tuning tuning) {
    Function<Tuning, Algorithm> factory = BY_NAME.get(name);
    if (factory == null) {
      throw new IllegalArgumentException(
          "algorithm '" + name + "' is unknown; use one of " + String.join(", ", names()));
    }
    return factory.apply(tuning);
  }
}
