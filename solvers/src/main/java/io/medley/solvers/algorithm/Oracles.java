package io.medley.solvers.algorithm;

import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run's access to a problem, which counts the queries. Used by one thread. */
final class Oracles {
  /** Gains between two looks at whether the thread is interrupted. */
  private static final int SLAB = 16_384;

  private final Problem problem;
  private long valueQueries;
  private long independenceQueries;

  Oracles(Problem problem) {
    this.problem = problem;
  }

  Problem problem() {
    return problem;
  }

  GrowingSet newSet() {
    return new GrowingSet();
  }

  /** Counts queries that were made around a {@link GrowingSet}. */
  void count(long values, long independence) {
    valueQueries += values;
    independenceQueries += independence;
  }

  /** The elements that are allowed alone and have a positive gain, with those gains. */
  Singletons singletons() {
    GrowingSet empty = newSet();
    int[] elements = new int[problem.size()];
    int count = 0;
    for (int element = 0; element < elements.length; element++) {
      if (empty.room.fits(element)) {
        elements[count++] = element;
      }
    }
    count(0, elements.length);
    return Singletons.positive(elements, empty.gains(elements, count));
  }

  /** The best of these sets and the best singleton; the earliest among equals. */
  GrowingSet mostValuable(Singletons singletons, List<GrowingSet> sets) {
    GrowingSet best = sets.get(0);
    for (GrowingSet set : sets) {
      best = set.value() > best.value() ? set : best;
    }
    int top = singletons.best();
    GrowingSet single = newSet();
    if (top >= 0 && single.value() + singletons.gains()[top] > best.value()) {
      single.add(singletons.elements()[top]);
      return single;
    }
    return best;
  }

  Outcome outcome(GrowingSet answer, @Nullable Double guarantee) {
    // A vanishing keep probability overflows the ratio.
    Double ratio = guarantee != null && Double.isFinite(guarantee) ? guarantee : null;
    return new Outcome(
        answer.elements(), answer.value(), valueQueries, independenceQueries, null, ratio);
  }

  /** A set under both oracles. */
  final class GrowingSet {
    private final Objective.Gains gains = problem.objective().empty();
    private final Constraint.Room room = problem.constraint().empty();
    private final int rank = problem.constraint().rank();
    private int[] elements = new int[16];
    private int size;

    double gain(int element) {
      valueQueries++;
      return gains.gain(element);
    }

    /** The gains of the first {@code count} of these elements. */
    double[] gains(int[] batch, int count) {
      double[] result = new double[count];
      for (int from = 0; from < count; from += SLAB) {
        Cancellation.check();
        gains.gains(batch, from, Math.min(count, from + SLAB), result);
      }
      valueQueries += count;
      return result;
    }

    boolean fits(int element) {
      independenceQueries++;
      return room.fits(element);
    }

    /** Whether the set has reached the constraint's rank, so that nothing more can fit. */
    boolean full() {
      return size >= rank;
    }

    void add(int element) {
      gains.add(element);
      room.add(element);
      if (size == elements.length) {
        elements = Arrays.copyOf(elements, 2 * size);
      }
      elements[size++] = element;
    }

    int size() {
      return size;
    }

    double value() {
      return gains.value();
    }

    int[] elements() {
      return Arrays.copyOf(elements, size);
    }

    /** The objective's side, for a caller that does its own counting. */
    Objective.Gains uncountedGains() {
      return gains;
    }

    /** The constraint's side, for a caller that does its own counting. */
    Constraint.Room uncountedRoom() {
      return room;
    }
  }
}
