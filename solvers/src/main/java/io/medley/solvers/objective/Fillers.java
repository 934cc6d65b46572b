package io.medley.solvers.objective;

import java.util.Arrays;

/**
 * Extends an objective on some candidates, the contenders, to the others. Those are fillers: they
 * count as neither varied nor alike, and gain just enough to take a place that is left over.
 */
final class Fillers implements Refinable {
  private static final int FILLER = -1;

  private final Refinable inner;
  private final int[] contenders;

  /** Each element's number in the inner objective, or {@link #FILLER}. */
  private final int[] inInner;

  /** What each element gains beside anything that the inner objective gives it. */
  private final double[] extra;

  private final int[] shortlist;

  /**
   * The objective on all candidates.
   *
   * @param contenders in rising order, the candidates that are the inner objective's elements
   * @param shortlist see {@link Refinable#shortlist}
   */
  Fillers(Refinable inner, int[] contenders, double[] extra, int[] shortlist) {
    this.inner = inner;
    this.contenders = contenders;
    this.extra = extra;
    this.shortlist = shortlist;
    inInner = new int[extra.length];
    Arrays.fill(inInner, FILLER);
    for (int i = 0; i < contenders.length; i++) {
      inInner[contenders[i]] = i;
    }
  }

  @Override
  public int size() {
    return inInner.length;
  }

  @Override
  public boolean monotone() {
    return inner.monotone();
  }

  @Override
  public int[] shortlist() {
    return shortlist;
  }

  @Override
  public Gains empty() {
    return new Extended(inner.empty(), inInner, extra);
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    Exchangeable pool = inner.restrictedTo(toInner(elements));
    int[] inPool = new int[elements.length];
    for (int i = 0, next = 0; i < elements.length; i++) {
      inPool[i] = inInner[elements[i]] == FILLER ? FILLER : next++;
    }
    double[] theirExtra = Elements.at(extra, elements);
    if (pool.size() == elements.length && Arrays.equals(theirExtra, new double[elements.length])) {
      return pool;
    }
    return new Exchangeable() {
      @Override
      public int size() {
        return elements.length;
      }

      @Override
      public Exchanges empty() {
        return new Shrinkable(pool.empty(), inPool, theirExtra);
      }
    };
  }

  @Override
  public Tangent around(int[] set) {
    Tangent tangent = inner.around(toInner(set));
    return new Tangent() {
      @Override
      public double[] worth() {
        return toAll(tangent.worth());
      }

      @Override
      public int[] substitutes() {
        return Elements.at(contenders, tangent.substitutes());
      }

      @Override
      public double upperBound(LinearBounds allowed, double attained) {
        return tangent.upperBound(new OnAll(allowed), attained);
      }
    };
  }

  private int[] toInner(int[] elements) {
    int[] found = new int[elements.length];
    int count = 0;
    for (int element : elements) {
      found[count] = inInner[element];
      count += inInner[element] == FILLER ? 0 : 1;
    }
    return Arrays.copyOf(found, count);
  }

  private double[] toAll(double[] weights) {
    double[] all = extra.clone();
    for (int i = 0; i < contenders.length; i++) {
      all[contenders[i]] += weights[i];
    }
    return all;
  }

  /** Adds the extra gains to any weights that the inner objective asks about. */
  private final class OnAll implements LinearBounds {
    private final LinearBounds allowed;

    OnAll(LinearBounds allowed) {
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
      return toInner(allowed.heavySet(toAll(weights)));
    }

    @Override
    public boolean thorough() {
      return allowed.thorough();
    }
  }

  /** A set of the inner objective, and some fillers. */
  private static class Extended implements Gains {
    private final Gains set;
    final int[] inSet;
    final double[] extra;
    double extraValue;

    Extended(Gains set, int[] inSet, double[] extra) {
      this.set = set;
      this.inSet = inSet;
      this.extra = extra;
    }

    @Override
    public double gain(int element) {
      return extra[element] + (inSet[element] == FILLER ? 0 : set.gain(inSet[element]));
    }

    @Override
    public void add(int element) {
      extraValue += extra[element];
      if (inSet[element] != FILLER) {
        set.add(inSet[element]);
      }
    }

    @Override
    public double value() {
      return set.value() + extraValue;
    }

    @Override
    public boolean cheapInBulk() {
      return set.cheapInBulk();
    }
  }

  private static final class Shrinkable extends Extended implements Exchanges {
    private final Exchanges exchanges;

    Shrinkable(Exchanges exchanges, int[] inSet, double[] extra) {
      super(exchanges, inSet, extra);
      this.exchanges = exchanges;
    }

    @Override
    public void remove(int element) {
      extraValue -= extra[element];
      if (inSet[element] != FILLER) {
        exchanges.remove(inSet[element]);
      }
    }

    @Override
    public long gainCost() {
      return exchanges.gainCost();
    }
  }
}
