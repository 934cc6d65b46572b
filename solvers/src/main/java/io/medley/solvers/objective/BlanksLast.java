package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Extends an objective to candidates whose vectors are all zeros. Nothing is known of what they are
 * like, so they count as neither varied nor alike, and gain just enough to fill a spare place.
 */
@Internal
public final class BlanksLast implements Refinable {
  /** The gain of a blank candidate is this times its relevance. */
  private static final double GREATEST_GAIN = 1e-3;

  private static final int BLANK = -1;

  private final Refinable rest;

  /** Each element's number in the other objective, or {@link #BLANK}. */
  private final int[] inRest;

  private final double[] blankGains;

  private BlanksLast(Refinable rest, int[] inRest, double[] blankGains) {
    this.rest = rest;
    this.inRest = inRest;
    this.blankGains = blankGains;
  }

  /**
   * The candidates that go last: those with blank vectors. There are none at a diversity of 0,
   * where vectors are not used, or when every vector is blank.
   */
  public static BitSet blanks(Candidates candidates, double diversity) {
    BitSet blanks = diversity == 0 ? new BitSet() : candidates.space().blanks();
    return blanks.cardinality() == candidates.size() ? new BitSet() : blanks;
  }

  /** The candidates that do not go last, or null if that is all of them. */
  static int @Nullable [] described(Candidates candidates, double diversity) {
    BitSet blanks = blanks(candidates, diversity);
    return blanks.isEmpty()
        ? null
        : IntStream.range(0, candidates.size()).filter(e -> !blanks.get(e)).toArray();
  }

  /** The objective on all candidates, given one on the described ones. */
  static Refinable of(Refinable rest, int[] described, double[] relevance) {
    int[] inRest = new int[relevance.length];
    Arrays.fill(inRest, BLANK);
    for (int i = 0; i < described.length; i++) {
      inRest[described[i]] = i;
    }
    return new BlanksLast(
        rest, inRest, Arrays.stream(relevance).map(each -> GREATEST_GAIN * each).toArray());
  }

  @Override
  public int size() {
    return inRest.length;
  }

  @Override
  public boolean monotone() {
    return rest.monotone();
  }

  @Override
  public Gains empty() {
    return new Extended(rest.empty(), inRest, blankGains);
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    Exchangeable pool = rest.restrictedTo(toRest(elements));
    int[] inPool = new int[elements.length];
    for (int i = 0, next = 0; i < elements.length; i++) {
      inPool[i] = inRest[elements[i]] == BLANK ? BLANK : next++;
    }
    double[] gains = Elements.at(blankGains, elements);
    return new Exchangeable() {
      @Override
      public int size() {
        return elements.length;
      }

      @Override
      public Exchanges empty() {
        return new Shrinkable(pool.empty(), inPool, gains);
      }
    };
  }

  @Override
  public Tangent around(int[] set) {
    Tangent tangent = rest.around(toRest(set));
    int[] described = IntStream.range(0, size()).filter(e -> inRest[e] != BLANK).toArray();
    double[] worth = toAll(tangent.worth());
    return new Tangent() {
      @Override
      public double[] worth() {
        return worth;
      }

      @Override
      public int[] substitutes() {
        return Elements.at(described, tangent.substitutes());
      }

      @Override
      public double upperBound(LinearBounds allowed, double attained) {
        return tangent.upperBound(new WithBlanks(allowed), attained);
      }
    };
  }

  private int[] toRest(int[] elements) {
    return Arrays.stream(elements).map(e -> inRest[e]).filter(e -> e != BLANK).toArray();
  }

  private double[] toAll(double[] weights) {
    double[] all = new double[size()];
    Arrays.setAll(all, e -> inRest[e] == BLANK ? blankGains[e] : weights[inRest[e]]);
    return all;
  }

  /** Adds the blank elements' gains to any weights that the other objective asks about. */
  private final class WithBlanks implements LinearBounds {
    private final LinearBounds allowed;

    WithBlanks(LinearBounds allowed) {
      this.allowed = allowed;
    }

    @Override
    public double relaxed(double[] weights) {
      return allowed.relaxed(toAll(weights));
    }

    @Override
    public double searched(double[] weights, double enough) {
      return allowed.searched(toAll(weights), enough);
    }

    @Override
    public int[] heavySet(double[] weights) {
      return toRest(allowed.heavySet(toAll(weights)));
    }

    @Override
    public boolean thorough() {
      return allowed.thorough();
    }
  }

  /** A set of the other objective, and some blank elements. */
  private static class Extended implements Gains {
    private final Gains set;
    final int[] inSet;
    final double[] blankGains;
    double blankValue;

    Extended(Gains set, int[] inSet, double[] blankGains) {
      this.set = set;
      this.inSet = inSet;
      this.blankGains = blankGains;
    }

    @Override
    public double gain(int element) {
      return inSet[element] == BLANK ? blankGains[element] : set.gain(inSet[element]);
    }

    @Override
    public void add(int element) {
      if (inSet[element] == BLANK) {
        blankValue += blankGains[element];
      } else {
        set.add(inSet[element]);
      }
    }

    @Override
    public double value() {
      return set.value() + blankValue;
    }

    @Override
    public boolean cheapInBulk() {
      return set.cheapInBulk();
    }
  }

  private static final class Shrinkable extends Extended implements Exchanges {
    private final Exchanges exchanges;

    Shrinkable(Exchanges exchanges, int[] inSet, double[] blankGains) {
      super(exchanges, inSet, blankGains);
      this.exchanges = exchanges;
    }

    @Override
    public void remove(int element) {
      if (inSet[element] == BLANK) {
        blankValue -= blankGains[element];
      } else {
        exchanges.remove(inSet[element]);
      }
    }

    @Override
    public long gainCost() {
      return exchanges.gainCost();
    }
  }
}
