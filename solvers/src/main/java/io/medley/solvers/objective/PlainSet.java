package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.similarity.Tiles;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A set that is made by relevance alone: it takes each candidate that fits and is no near-duplicate
 * of a member, the most relevant first. It shows how good the members of a set can be.
 */
final class PlainSet {
  /** Among equally relevant candidates, it takes the least familiar of so many. */
  private static final int TIES_COMPARED = 16;

  /** Orders equally relevant candidates by their hashes, as ids that are near often are alike. */
  private static final double TIE_BREAK = 1e-13 / Long.MAX_VALUE;

  private final Candidates candidates;
  private final double[] relevance;
  private final double repeatSimilarity;
  private final @Nullable SimilarityMatrix known;
  private final int size;

  /** The members' vectors, as far as a comparison has needed them. */
  private final Members vectors;

  private final int[] members;
  private int count;
  private final @Nullable Tally tally;
  private final BitSet seen = new BitSet();
  private final BitSet repeats = new BitSet();

  /**
   * What tells near-duplicates.
   *
   * @param similarity a candidate that is nearer than this to a member repeats it
   * @param known the candidates' similarities, if they have been worked out
   */
  record Repeats(double similarity, @Nullable SimilarityMatrix known) {}

  /**
   * An empty set of at most this size.
   *
   * @param tally of an empty set; null for no limit but the size
   */
  PlainSet(
      Candidates candidates, double[] relevance, Repeats repeats, int size, @Nullable Tally tally) {
    this.candidates = candidates;
    this.relevance = relevance;
    repeatSimilarity = repeats.similarity();
    known = repeats.known();
    this.size = size;
    this.tally = tally;
    vectors = new Members(candidates.space());
    members = new int[size];
  }

  /** Takes a candidate that is known to fit. */
  void add(int element) {
    seen.set(element);
    members[count++] = element;
    if (tally != null) {
      tally.add(element);
    }
  }

  /** Goes through the wanted candidates that it has not seen yet, until it is full. */
  void fill(IntPredicate wanted) {
    IntPredicate open = element -> !seen.get(element) && wanted.test(element) && fits(element);
    // A set is most often full long before a sort of all candidates would have paid.
    for (long batch = 2L * size + TIES_COMPARED; count < size; batch *= 4) {
      int[] next = best(open, (int) Math.min(batch, relevance.length));
      for (int at = 0; at < next.length && count < size; at++) {
        Cancellation.check();
        leastFamiliarFirst(next, at, open);
        if (open.test(next[at])) {
          consider(next[at]);
        }
      }
      if (next.length < batch) {
        return;
      }
    }
  }

  /** Its members, in the order that it took them. */
  int[] members() {
    return Arrays.copyOf(members, count);
  }

  /** The candidates that it passed over as near-duplicates. Not to be changed. */
  BitSet repeats() {
    return repeats;
  }

  boolean fits(int element) {
    return tally == null ? count < size : tally.fits(element);
  }

  private void consider(int element) {
    if (repeatSimilarity < 1 && nearest(element) > repeatSimilarity) {
      seen.set(element);
      repeats.set(element);
    } else {
      add(element);
    }
  }

  /** An element's similarity to the nearest member; 0 without any. */
  private double nearest(int element) {
    if (known == null) {
      while (vectors.size() < count) {
        vectors.add(members[vectors.size()]);
      }
      return vectors.nearest(element);
    }
    int nearest = 0;
    for (int i = 0; i < count; i++) {
      nearest = Math.max(nearest, known.row(members[i])[element]);
    }
    return nearest * Tiles.UNIT;
  }

  private int[] best(IntPredicate open, int most) {
    Top best = new Top(most, Double.NEGATIVE_INFINITY);
    for (int element = 0; element < relevance.length; element++) {
      double weight = relevance[element] + TIE_BREAK * candidates.hash(element);
      if (weight > best.cutoff() && open.test(element)) {
        best.offer(element, weight);
      }
    }
    return best.drain();
  }

  private void leastFamiliarFirst(int[] order, int at, IntPredicate open) {
    int end = at + 1;
    while (end < Math.min(order.length, at + TIES_COMPARED)
        && relevance[order[end]] == relevance[order[at]]) {
      end++;
    }
    if (end == at + 1 || tally == null) {
      return;
    }
    double least = Double.POSITIVE_INFINITY;
    for (int tie = at; tie < end && open.test(order[at]); tie++) {
      double nearest = open.test(order[tie]) ? nearest(order[tie]) : least;
      if (tie == at && nearest > repeatSimilarity) {
        // A repeat is settled at once, or many copies would each be compared many times.
        return;
      } else if (nearest < least) {
        least = nearest;
        int first = order[at];
        order[at] = order[tie];
        order[tie] = first;
      }
    }
  }
}
