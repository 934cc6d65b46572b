package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import io.medley.solvers.constraint.Constraint;
import java.util.Arrays;
import java.util.stream.IntStream;

/** RandSEQ, after Karp, Upfal and Wigderson: a random sequence that extends a set all it can. */
final class RandSeq {
  private final Oracles oracles;
  private final Rounds rounds;
  private long seed;

  RandSeq(Oracles oracles, Rounds rounds, long seed) {
    this.oracles = oracles;
    this.rounds = rounds;
    this.seed = seed;
  }

  /** A maximal sequence of the candidates, each of which fits the set alone. */
  int[] draw(GrowingSet set, int[] candidates) {
    Constraint constraint = oracles.problem().constraint();
    Constraint.Room room = constraint.of(set.elements());
    IntStream.Builder sequence = IntStream.builder();
    int space = constraint.rank() - set.size();
    int[] left = candidates;
    while (left.length > 0 && space > 0) {
      int[] order = shuffled(left);
      int taken = 0;
      do {
        room.add(order[taken]);
        sequence.add(order[taken++]);
        space--;
      } while (space > 0 && taken < order.length && fits(room, order[taken]));
      if (space > 0) {
        left = rounds.fitting(room, Arrays.copyOfRange(order, taken, order.length));
      }
    }
    return sequence.build().toArray();
  }

  private boolean fits(Constraint.Room room, int element) {
    oracles.count(0, 1);
    return room.fits(element);
  }

  /** Orders by a hash of each key, so that the order does not depend on the elements' numbers. */
  private int[] shuffled(int[] elements) {
    seed = Coin.mix(seed);
    long[] ranked = new long[elements.length];
    for (int i = 0; i < ranked.length; i++) {
      long hash = Coin.mix(Coin.mix(seed) ^ oracles.problem().keys().applyAsLong(elements[i]));
      ranked[i] = hash << Integer.SIZE | elements[i];
    }
    Arrays.sort(ranked);
    return Arrays.stream(ranked).mapToInt(entry -> (int) entry).toArray();
  }
}
