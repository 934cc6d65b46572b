package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Relevance against the cover of labels; it uses no vectors. Each member divides one unit among its
 * labels, and a label that holds x units is worth its weight times {@code ln(1 + 5x)}. Successive
 * units then gain about 1, 1/3, 1/5 and so on of the first, as in the Sainte-Laguë method of
 * sharing out seats, so the best set follows the weights.
 */
@Internal
public final class LabelCoverage implements Refinable, Refinable.Exchangeable {
  /** One member, in whole parts that up to 16 labels share exactly. */
  private static final long UNIT = 720_720;

  private static final double STEEPNESS = 5;

  /** At diversity 0.5, one place out of proportion costs about as much as any lead in relevance. */
  private static final double COVER_OVER_RELEVANCE = 4;

  private final double[] own;
  private final int[][] labelsOf;
  private final double[] weights;

  private LabelCoverage(double[] own, int[][] labelsOf, double[] weights) {
    this.own = own;
    this.labelsOf = labelsOf;
    this.weights = weights;
  }

  /**
   * The objective. A user's set may need a label that only their less likely candidates have, so
   * only a shared one keeps to the {@link Contenders}.
   *
   * @param wanted the proportions to follow, on any scale; where they name no candidate's label,
   *     all labels count the same
   */
  public static Refinable of(Choice choice, Map<String, Double> wanted) {
    Candidates all = choice.candidates();
    int rank = choice.quotas().rank();
    double diversity = choice.dial().diversity();
    if (!wanted.isEmpty() || !Contenders.goByScore(all, choice.dial())) {
      return of(all, Relevance.ofScores(all), rank, diversity, wanted);
    }
    Contenders contenders = Contenders.byScore(choice, new BitSet(), new PlainSet.Repeats(1, null));
    return contenders.withFillers(
        choice, of(contenders.in(all), contenders.relevance(), rank, diversity, wanted));
  }

  private static Refinable of(
      Candidates candidates,
      double[] relevance,
      int rank,
      double diversity,
      Map<String, Double> wanted) {
    Map<String, Integer> numbers = new HashMap<>();
    int[][] bySet = new int[candidates.labelSetIndexes()][];
    int[][] labelsOf = new int[candidates.size()][];
    for (int element = 0; element < labelsOf.length; element++) {
      int set = candidates.labelSet(element);
      if (bySet[set] == null) {
        List<String> names = candidates.get(element).labels().names();
        names.forEach(name -> numbers.putIfAbsent(name, numbers.size()));
        bySet[set] = names.stream().mapToInt(name -> numbers.getOrDefault(name, 0)).toArray();
      }
      labelsOf[element] = bySet[set];
    }
    double[] weights = new double[numbers.size()];
    numbers.forEach((name, label) -> weights[label] = Math.max(0, wanted.getOrDefault(name, 0.0)));
    double total = Arrays.stream(weights).sum();
    double equal = Math.max(1, (double) rank / weights.length);
    double scale = COVER_OVER_RELEVANCE * diversity;
    Arrays.setAll(weights, label -> scale * (total > 0 ? rank * weights[label] / total : equal));
    double[] own = new double[relevance.length];
    // The floor lets an item without labels fill a place at a diversity of 1 too.
    Arrays.setAll(own, element -> Math.max(1 - diversity, Relevance.LEAST) * relevance[element]);
    return new LabelCoverage(own, labelsOf, weights);
  }

  @Override
  public int size() {
    return own.length;
  }

  @Override
  public boolean monotone() {
    return true;
  }

  @Override
  public Cover empty() {
    return new Cover();
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    int[][] theirs = Arrays.stream(elements).mapToObj(e -> labelsOf[e]).toArray(int[][]::new);
    return new LabelCoverage(Elements.at(own, elements), theirs, weights);
  }

  @Override
  public Tangent around(int[] set) {
    return new Slopes(set);
  }

  private long share(int element) {
    return UNIT / Math.max(1, labelsOf[element].length);
  }

  private double worth(int label, long parts) {
    return weights[label] * StrictMath.log1p(STEEPNESS * parts / UNIT);
  }

  /** A set, as the parts that each label holds. */
  final class Cover implements Exchanges {
    private final long[] held = new long[weights.length];
    private double value;

    @Override
    public double gain(int element) {
      double gain = own[element];
      double step = STEEPNESS * share(element);
      for (int label : labelsOf[element]) {
        gain += weights[label] * StrictMath.log1p(step / (UNIT + STEEPNESS * held[label]));
      }
      return gain;
    }

    @Override
    public void add(int element) {
      value += gain(element);
      count(element, 1);
    }

    @Override
    public void remove(int element) {
      count(element, -1);
      value -= gain(element);
    }

    @Override
    public double value() {
      return value;
    }

    @Override
    public long gainCost() {
      return 64;
    }

    private void count(int element, int sign) {
      for (int label : labelsOf[element]) {
        held[label] += sign * share(element);
      }
    }
  }

  /**
   * Replaces each label's curve by a line that lies above it at every amount that the label can
   * hold. Any slopes give a true bound, and subgradient steps look for those that give a low one.
   */
  private final class Slopes implements Tangent {
    private static final int MOST_STEPS = 24;
    private static final double CERTIFIED = 0.99;

    private final Cover cover = new Cover();
    private final double[] worth = new double[own.length];

    /** For each label, the least that one member adds, and a number that divides all such. */
    private final long[] leastShare = new long[weights.length];

    private final long[] commonShare = new long[weights.length];

    Slopes(int[] set) {
      Arrays.stream(set).forEach(cover::add);
      Arrays.setAll(worth, cover::gain);
      for (int member : set) {
        cover.remove(member);
        worth[member] = cover.gain(member);
        cover.add(member);
      }
      Arrays.fill(leastShare, UNIT);
      for (int element = 0; element < own.length; element++) {
        for (int label : labelsOf[element]) {
          leastShare[label] = Math.min(leastShare[label], share(element));
          commonShare[label] = greatestCommonDivisor(share(element), commonShare[label]);
        }
      }
    }

    @Override
    public double[] worth() {
      return worth;
    }

    @Override
    public double upperBound(LinearBounds allowed, double attained) {
      double[] slopes = firstSlopes();
      double best = Double.POSITIVE_INFINITY;
      int steps = allowed.thorough() ? MOST_STEPS : 1;
      for (int step = 0; step < steps && best * CERTIFIED > attained; step++) {
        double[] linear = own.clone();
        for (int element = 0; element < linear.length; element++) {
          for (int label : labelsOf[element]) {
            linear[element] += slopes[label] * share(element);
          }
        }
        double bound = allowed.relaxed(linear);
        double[] gradient = new double[slopes.length];
        for (int label = 0; label < slopes.length; label++) {
          long touch = touchingPoint(label, slopes[label]);
          bound += LabelCoverage.this.worth(label, touch) - slopes[label] * touch;
          gradient[label] = (double) -touch;
        }
        best = Math.min(best, bound);
        for (int member : allowed.heavySet(linear)) {
          Arrays.stream(labelsOf[member]).forEach(label -> gradient[label] += share(member));
        }
        double squares = Arrays.stream(gradient).map(each -> each * each).sum();
        double length = (bound - attained) / Math.max(1, squares);
        Arrays.setAll(slopes, l -> Math.max(slopes[l] / 2, slopes[l] - length * gradient[l]));
      }
      return best;
    }

    /** One level for all labels, as far as each line still touches its curve at this set. */
    private double[] firstSlopes() {
      double[] slopes = new double[weights.length];
      Arrays.setAll(slopes, label -> slope(label, cover.held[label]));
      double level = Arrays.stream(slopes).max().orElse(0);
      for (int label = 0; label < slopes.length; label++) {
        long before = cover.held[label] - leastShare[label];
        slopes[label] = before < 0 ? slopes[label] : Math.min(level, slope(label, before));
      }
      return slopes;
    }

    private double slope(int label, long from) {
      double rise =
          LabelCoverage.this.worth(label, from + leastShare[label])
              - LabelCoverage.this.worth(label, from);
      return rise / leastShare[label];
    }

    /** Of the amounts that a label can hold, the one where its curve is highest above a slope. */
    private long touchingPoint(int label, double slope) {
      if (weights[label] == 0) {
        return 0;
      }
      double anywhere = Math.min(weights[label] / slope - UNIT / STEEPNESS, UNIT * (double) size());
      long step = commonShare[label];
      long below = Math.max(leastShare[label], ((long) (anywhere / step)) * step);
      long best = 0;
      double most = 0;
      for (long parts = below; parts <= below + step; parts += step) {
        double height = LabelCoverage.this.worth(label, parts) - slope * parts;
        best = height > most ? parts : best;
        most = Math.max(most, height);
      }
      return best;
    }
  }

  private static long greatestCommonDivisor(long a, long b) {
    return b == 0 ? a : greatestCommonDivisor(b, a % b);
  }
}
