package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A library user's own objective, made ready for refinement. It uses nothing but gains, so its
 * bounds hold for any submodular function, and are looser than those of the built-in objectives.
 *
 * @param function the user's objective
 */
@Internal
public record Supplied(Objective function) implements Refinable {
  /** A guess at the nanoseconds that one gain takes, which limits how long refinement runs. */
  private static final long GAIN_COST = 200;

  @Override
  public int size() {
    return function.size();
  }

  @Override
  public Gains empty() {
    return function.empty();
  }

  @Override
  public boolean monotone() {
    return function.monotone();
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    return new Exchangeable() {
      @Override
      public int size() {
        return elements.length;
      }

      @Override
      public Exchanges empty() {
        return new Rebuilt(function, elements);
      }
    };
  }

  @Override
  public Tangent around(int[] set) {
    return new GainBounds(function, set);
  }

  /** A set that removes a member by starting again with the others. */
  private static final class Rebuilt implements Exchanges {
    private final Objective function;
    private final int[] elements;
    private final List<Integer> members = new ArrayList<>();
    private Gains set;

    Rebuilt(Objective function, int[] elements) {
      this.function = function;
      this.elements = elements;
      set = function.empty();
    }

    @Override
    public double gain(int position) {
      return set.gain(elements[position]);
    }

    @Override
    public void add(int position) {
      set.add(elements[position]);
      members.add(elements[position]);
    }

    @Override
    public void remove(int position) {
      members.remove(Integer.valueOf(elements[position]));
      set = function.empty();
      members.forEach(set::add);
    }

    @Override
    public double value() {
      return set.value();
    }

    @Override
    public long gainCost() {
      return GAIN_COST;
    }
  }

  /**
   * The two linear bounds of Nemhauser, Wolsey and Fisher (1978). In the first, a newcomer gains no
   * more than it would alone, and a member that leaves takes at least its last gain with it. In the
   * second, for a monotone function, a newcomer gains no more than it would beside the whole set.
   */
  private static final class GainBounds implements Tangent {
    private final Objective function;
    private final int[] set;
    private final double value;

    /** For a member, its gain beside the other members; for the rest, their gain beside the set. */
    private final double[] worth;

    GainBounds(Objective function, int[] set) {
      this.function = function;
      this.set = set;
      Gains whole = function.of(set);
      value = whole.value();
      worth = gainsOfOthers(whole);
      for (int member : set) {
        Cancellation.check();
        int[] others = Arrays.stream(set).filter(other -> other != member).toArray();
        worth[member] = function.of(others).gain(member);
      }
    }

    @Override
    public double[] worth() {
      return worth;
    }

    @Override
    public double upperBound(LinearBounds allowed, double attained) {
      double[] alone = gainsOfOthers(function.empty());
      double constant = value;
      for (int member : set) {
        alone[member] = worth[member];
        constant -= worth[member];
      }
      double bound = constant + allowed.relaxed(alone);
      if (!function.monotone()) {
        return bound;
      }
      double[] beside = worth.clone();
      Arrays.stream(set).forEach(member -> beside[member] = 0);
      return Math.min(bound, value + allowed.relaxed(beside));
    }

    /** By element, the gains of all that are outside the set; 0 for its members. */
    private double[] gainsOfOthers(Gains beside) {
      int[] union = Elements.union(set, Elements.all(function.size()));
      double[] gains = new double[union.length];
      beside.gains(union, set.length, union.length, gains);
      double[] byElement = new double[union.length];
      for (int i = set.length; i < union.length; i++) {
        byElement[union[i]] = gains[i];
      }
      return byElement;
    }
  }
}
