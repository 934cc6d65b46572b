package io.medley.solvers.algorithm;

import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Objective;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One run's access to a problem, which counts the queries. Used by one thread. */
final class Oracles {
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
    double[] gains = new double[count];
    empty.gains.gains(elements, 0, count, gains);
    count(count, elements.length);
    return Singletons.positive(elements, gains);
  }

  Outcome outcome(GrowingSet answer, @Nullable Double guarantee) {
    return new Outcome(
        answer.elements(), answer.value(), valueQueries, independenceQueries, null, guarantee);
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
