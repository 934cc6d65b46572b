package io.medley.solvers.algorithm;

import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Objective;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A problem small enough to tabulate. Sets are bit masks, and the oracles refuse any misuse. */
public record SmallProblem(int n, double[] values, boolean monotone, Family family) {

  /** The kinds of constraint. */
  public enum Limits {
    PARTITION_MATROID,
    GRAPHIC_MATROID,
    OVERLAPPING_LABELS,
    KNAPSACK,
    RANDOM_FAMILY
  }

  enum Shape {
    COVERAGE,
    DIRECTED_CUT,
    PENALISED_FACILITY_LOCATION
  }

  static SmallProblem random(long seed, Limits limits, Shape shape) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(9);
    return of(n, formula(random, n, shape), shape == Shape.COVERAGE, family(random, n, limits));
  }

  static SmallProblem of(int n, IntToDoubleFunction formula, boolean monotone, Family family) {
    return new SmallProblem(
        n, IntStream.range(0, 1 << n).mapToDouble(formula).toArray(), monotone, family);
  }

  /** The mask of these elements. */
  public static int mask(int... elements) {
    return Arrays.stream(elements).reduce(0, (mask, element) -> mask | 1 << element);
  }

  static IntStream members(int mask) {
    return IntStream.range(0, Integer.SIZE).filter(element -> (mask >> element & 1) == 1);
  }

  double optimum() {
    return IntStream.range(0, 1 << n)
        .filter(family::allows)
        .mapToDouble(mask -> values[mask])
        .max()
        .orElseThrow();
  }

  Problem problem() {
    return problem(1);
  }

  Problem problem(int batchSize) {
    return new Problem(new Table(this, batchSize), family);
  }

  /** Small whole numbers, so that ties are common and sums are exact. */
  private static IntToDoubleFunction formula(Random random, int n, Shape shape) {
    int[][] w = new int[n][];
    Arrays.setAll(w, u -> random.ints(n, -6, 6).map(bits -> bits < 0 ? 0 : 1 << bits).toArray());
    IntToDoubleFunction nearest =
        set -> IntStream.range(0, n).map(u -> members(set).map(v -> w[u][v]).max().orElse(0)).sum();
    IntToDoubleFunction inside =
        set -> members(set).map(u -> members(set).map(v -> w[u][v]).sum()).sum();
    return switch (shape) {
      case COVERAGE -> nearest;
      case PENALISED_FACILITY_LOCATION ->
          set -> n * nearest.applyAsDouble(set) - inside.applyAsDouble(set);
      case DIRECTED_CUT ->
          set -> members(set).map(u -> Arrays.stream(w[u]).sum()).sum() - inside.applyAsDouble(set);
    };
  }

  /** A random constraint of this kind. */
  public static Family family(Random random, int n, Limits limits) {
    int size = 1 + random.nextInt(n);
    int[] groups = random.ints(4, 0, 1 << n).toArray();
    int[] caps = random.ints(4, 1, 3).toArray();
    int[] a = random.ints(n, 0, 4).toArray();
    int[] b = random.ints(n, 0, 5).toArray();
    return Family.of(
        n,
        switch (limits) {
          case PARTITION_MATROID ->
              set ->
                  Integer.bitCount(set) <= size
                      && IntStream.range(0, 4)
                          .allMatch(g -> members(set).filter(e -> a[e] == g).count() <= caps[g]);
          case GRAPHIC_MATROID -> set -> isForest(set, a, b);
          case OVERLAPPING_LABELS ->
              set ->
                  IntStream.range(0, 4).allMatch(g -> Integer.bitCount(set & groups[g]) <= caps[g]);
          case KNAPSACK -> set -> members(set).map(e -> 1 + a[e] + b[e]).sum() <= size + 4;
          case RANDOM_FAMILY -> set -> Arrays.stream(groups).anyMatch(top -> (set & ~top) == 0);
        });
  }

  private static boolean isForest(int edges, int[] from, int[] to) {
    int[] component = IntStream.range(0, 5).toArray();
    for (int edge : members(edges).toArray()) {
      int kept = component[from[edge]];
      int merged = component[to[edge]];
      if (kept == merged) {
        return false;
      }
      Arrays.setAll(component, node -> component[node] == merged ? kept : component[node]);
    }
    return true;
  }

  /** A constraint whose k and rank are the least valid ones, found from their definitions. */
  public record Family(boolean[] allowed, int k, int rank) implements Constraint {

    static Family of(int n, IntPredicate rule) {
      boolean[] allowed = new boolean[1 << n];
      int[] extensions = new int[1 << n];
      for (int set = 0; set < allowed.length; set++) {
        allowed[set] = rule.test(set);
        for (int e = 0; allowed[set] && e < n; e++) {
          extensions[set & ~(1 << e)] |= set & 1 << e;
        }
      }
      int k = 1;
      int rank = 0;
      for (int group = 1; group < allowed.length; group++) {
        int least = n;
        int most = 0;
        for (int set = group; set > 0; set = (set - 1) & group) {
          if (allowed[set] && (extensions[set] & group) == 0) {
            least = Math.min(least, Integer.bitCount(set));
            most = Math.max(most, Integer.bitCount(set));
          }
        }
        k = Math.max(k, (most + least - 1) / least);
        rank = Math.max(rank, most);
      }
      return new Family(allowed, k, rank);
    }

    /** Whether this set is allowed. */
    public boolean allows(int set) {
      return allowed[set];
    }

    @Override
    public Room empty() {
      return new Room() {
        private int set;

        @Override
        public boolean fits(int element) {
          return allowed[with(set, element)];
        }

        @Override
        public void add(int element) {
          if (!fits(element)) {
            throw new AssertionError("added " + element + ", which does not fit");
          }
          set = with(set, element);
        }
      };
    }
  }

  private static int with(int set, int element) {
    if ((set >> element & 1) == 1) {
      throw new AssertionError("asked about " + element + ", which is a member");
    }
    return set | 1 << element;
  }

  private record Table(SmallProblem problem, int batchSize) implements Objective {
    @Override
    public int size() {
      return problem.n;
    }

    @Override
    public boolean monotone() {
      return problem.monotone;
    }

    @Override
    public Gains empty() {
      return new Gains() {
        private int set;

        @Override
        public double gain(int element) {
          return problem.values[with(set, element)] - value();
        }

        @Override
        public void add(int element) {
          set = with(set, element);
        }

        @Override
        public double value() {
          return problem.values[set];
        }

        @Override
        public int batchSize() {
          return batchSize;
        }
      };
    }
  }
}
