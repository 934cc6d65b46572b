package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Nothing is known of what a candidate with an all-zero vector is like, so variety cannot choose
 * it: it only fills places.
 */
@Internal
public final class Blanks {
  private Blanks() {}

  /**
   * The blank candidates. There are none at a diversity of 0, where vectors are not used, or when
   * every vector is blank.
   */
  public static BitSet among(Candidates candidates, double diversity) {
    BitSet blanks = diversity == 0 ? new BitSet() : candidates.space().blanks();
    return blanks.cardinality() == candidates.size() ? new BitSet() : blanks;
  }

  /**
   * The same for a set of this size. Where the scores were worked out for this selection, as from
   * click rates, they vouch for the best candidates, whatever their vectors.
   */
  static BitSet among(Candidates candidates, double diversity, int size) {
    BitSet blanks = among(candidates, diversity);
    if (candidates.isRanked() && !blanks.isEmpty()) {
      Arrays.stream(Top.of(Relevance.ofScores(candidates), size)).forEach(blanks::clear);
    }
    return blanks;
  }

  /** The candidates that are not blank, of so many. */
  static int[] others(BitSet blanks, int candidates) {
    return IntStream.range(0, candidates).filter(element -> !blanks.get(element)).toArray();
  }
}
