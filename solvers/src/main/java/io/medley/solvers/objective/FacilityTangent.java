package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.objective.Refinable.LinearBounds;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;

/**
 * Bounds facility location by duality. Give each item of the audience any threshold: its similarity
 * to its nearest member is at most that threshold plus every member's excess over it. So the
 * function is at most the thresholds' total plus a sum of weights. The set's own cover makes good
 * thresholds; where it does not, subgradient steps move them.
 */
final class FacilityTangent implements Refinable.Tangent {
  /** Moving the thresholds takes longer than the selection did, so it is done only below this. */
  private static final double GOOD_ENOUGH = 0.98;

  private static final int SUBSTITUTES_EACH = 8;
  private static final int MOST_SUBSTITUTED = 64;
  private static final int ROUNDS = 6;
  private static final int STEPS = 24;
  private static final int POOL_GROWTH = 128;

  private final Space space;
  private final Coverage coverage;
  private final double scale;
  private final double[] own;
  private final int[] set;
  private final int[] cover;
  private final double[] weights;

  FacilityTangent(
      Candidates candidates,
      Coverage coverage,
      double[] own,
      int[] set,
      int[] cover,
      long[] excesses) {
    this.space = candidates.space();
    this.coverage = coverage;
    this.scale = candidates.audienceWeight() * Tiles.UNIT;
    this.own = own;
    this.set = set;
    this.cover = cover;
    this.weights = new double[own.length];
    weigh(Elements.all(own.length), excesses, weights);
  }

  /** An outsider's gain, and a member's loss. */
  @Override
  public double[] worth() {
    int[] second = new int[cover.length];
    int[] first = new int[cover.length];
    for (int member : set) {
      int[] row = coverage.rows().get(member);
      for (int i = 0; i < row.length; i++) {
        second[i] = Math.max(second[i], Math.min(first[i], row[i]));
        first[i] = Math.max(first[i], row[i]);
      }
    }
    double[] worth = weights.clone();
    weigh(set, coverage.against(second).fromWholeRows(set), worth);
    return worth;
  }

  @Override
  public int[] substitutes() {
    int[] members = Arrays.copyOf(set, Math.min(set.length, MOST_SUBSTITUTED));
    int[][] nearest = new int[members.length][];
    for (int i = 0; i < members.length; i++) {
      int[] row = coverage.peerRows().get(members[i]);
      Top top = new Top(SUBSTITUTES_EACH + 1, 0);
      for (int element = 0; element < own.length; element++) {
        top.offer(element, row[space.slots()[element]]);
      }
      nearest[i] = top.drain();
    }
    return Elements.union(nearest);
  }

  @Override
  public double upperBound(LinearBounds allowed, double attained) {
    double bound = scale * Coverage.total(cover) + allowed.relaxed(weights);
    int[] thresholds = cover;
    int[] pool = set;
    double[] latest = weights.clone();
    int[] everything = Elements.all(own.length);
    for (int round = 0;
        round < ROUNDS && allowed.thorough() && attained < GOOD_ENOUGH * bound;
        round++) {
      pool = Elements.union(pool, allowed.heavySet(latest), Top.of(latest, POOL_GROWTH));
      coverage.rows().load(pool);
      thresholds = descend(thresholds, pool, allowed, attained);
      weigh(everything, coverage.against(thresholds).excesses(everything), latest);
      bound = Math.min(bound, scale * Coverage.total(thresholds) + allowed.relaxed(latest));
    }
    return bound;
  }

  /** Floors that give a lower bound as far as the pool can tell; never below the cover. */
  private int[] descend(int[] start, int[] pool, LinearBounds allowed, double attained) {
    int[] thresholds = start.clone();
    int[] best = start;
    double least = Double.POSITIVE_INFINITY;
    double pace = 1;
    double[] pooled = new double[own.length];
    double[] direction = new double[thresholds.length];
    for (int step = 0; step < STEPS; step++) {
      weigh(pool, coverage.against(thresholds).fromWholeRows(pool), pooled);
      int[] heavy = allowed.heavySet(pooled);
      double estimate =
          scale * Coverage.total(thresholds) + Arrays.stream(Elements.at(pooled, heavy)).sum();
      if (estimate < least) {
        least = estimate;
        best = thresholds.clone();
      } else {
        pace *= 0.8;
      }
      double norm = steer(direction, thresholds, heavy);
      if (norm == 0 || estimate <= attained) {
        break;
      }
      double length = pace * (estimate - attained) / scale / norm;
      for (int i = 0; i < thresholds.length; i++) {
        thresholds[i] =
            (int)
                Math.max(0, Math.min(Tiles.ONE, thresholds[i] + Math.rint(length * direction[i])));
      }
    }
    return best;
  }

  /**
   * Turns towards raising the thresholds that several members exceed and lowering those that none
   * does.
   */
  private double steer(double[] direction, int[] thresholds, int[] heavy) {
    int[] exceeding = new int[thresholds.length];
    for (int member : heavy) {
      int[] row = coverage.rows().get(member);
      for (int i = 0; i < row.length; i++) {
        exceeding[i] += (thresholds[i] - row[i]) >>> 31;
      }
    }
    // Whole numbers, since the audience's order depends on arrival and must not show in a sum.
    long norm = 0;
    for (int i = 0; i < thresholds.length; i++) {
      direction[i] =
          cover[i] == 0 && thresholds[i] == 0 && exceeding[i] == 0 ? 0 : exceeding[i] - 1;
      norm += (long) (direction[i] * direction[i]);
    }
    return (double) norm;
  }

  private void weigh(int[] elements, long[] excesses, double[] into) {
    for (int i = 0; i < elements.length; i++) {
      into[elements[i]] = scale * excesses[i] + own[elements[i]];
    }
  }
}
