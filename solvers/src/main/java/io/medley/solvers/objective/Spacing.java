package io.medley.solvers.objective;

import io.medley.solvers.similarity.PairCost.Rise;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;

/**
 * How far apart a catalogue's items lie, which decides what counts as close. It is measured in
 * distances and not in similarities, since in some spaces every similarity is above 0.7.
 *
 * @param mean the mean similarity of two items
 * @param apart the similarity of the closest pair in a well spread set
 * @param near above this similarity, two items start to count as the same thing
 * @param same above this similarity, they count as the same thing in full
 */
record Spacing(double mean, double apart, double near, double same) {
  /** For a catalogue in which nothing counts as close. */
  static final Spacing NONE = new Spacing(0, 1, 1, 1);

  /** The size of the sample that it is measured on. */
  static final int SAMPLE = 64;

  // Distances, as shares of the one between the closest pair of a well spread set. With at most a
  // half, no item is near two members of that set.
  private static final double NEAR = 0.5;
  private static final double SAME = 0.4;

  /**
   * Learned vectors say who likes an item and not what it is, so different things that are bought
   * together lie close. Among them, those distances shrink to this share.
   */
  private static final double LEARNED_REACH = 0.28;

  /** A distance below this share of a long one is taken to be between copies. */
  private static final double BETWEEN_COPIES = 1.0 / 3;

  /** A smaller difference from a similarity of 1 may be rounding. */
  private static final double RESOLUTION = 1e-5;

  private static final int BUCKET_SHIFT = 14;

  /** Measures a sample of at most {@link #SAMPLE} items, for sets of at most {@code rank}. */
  static Spacing of(SimilarityMatrix matrix, int rank, boolean learned) {
    Space sample = matrix.space();
    int count = sample.size();
    if (count < 2 || rank < 2 || sample.inverseNorm(0) == 0) {
      return NONE;
    }
    int[][] rows = new int[count][];
    Arrays.setAll(rows, matrix::row);
    int[] pairs = new int[count * (count - 1) / 2];
    for (int i = 1; i < count; i++) {
      System.arraycopy(rows[i], 0, pairs, i * (i - 1) / 2, i);
    }
    long total = 0;
    for (int pair : pairs) {
      total += pair;
    }
    double mean = total * Tiles.UNIT / pairs.length;
    Similarity kind = sample.similarity();
    int[] spread = spreadOut(rows, Math.min(rank, SAMPLE / 2));
    if (spread[0] * Tiles.UNIT > 1 - RESOLUTION) {
      return new Spacing(mean, 1, 1, 1);
    }
    // A quartile, since one outlier would stretch a mean; where most pairs are copies, the longest.
    double longest = distance(kind, spread[0]);
    double quartile = distance(kind, lowerQuartile(pairs));
    double usual = quartile > 0 ? quartile : longest;
    double gap = usual;
    for (int similarity : spread) {
      double distance = distance(kind, similarity);
      gap = distance >= BETWEEN_COPIES * usual ? Math.min(gap, distance) : gap;
    }
    double reach = learned ? LEARNED_REACH * gap : gap;
    return new Spacing(
        mean,
        similarity(kind, gap),
        similarity(kind, NEAR * reach),
        similarity(kind, SAME * reach));
  }

  /** The same, where only near-duplicates count as close. */
  Spacing withoutCloseness() {
    return new Spacing(mean, 1, near, same);
  }

  /** A cost that grows with the square of how much closer a pair is than it need be. */
  Rise closeness(double height) {
    return apart < 1 ? new Rise(apart, 1, height) : Rise.NONE;
  }

  /** A cost that near-duplicates pay in full, and other pairs not at all. */
  Rise repeat(double height) {
    return near < 1 ? new Rise(near, same, height) : Rise.NONE;
  }

  /**
   * Starts from the first item, and again and again adds the one that is farthest from those taken.
   * Returns each added item's similarity to the nearest before it.
   */
  private static int[] spreadOut(int[][] rows, int size) {
    int[] nearest = Arrays.copyOf(rows[0], rows.length);
    int[] similarities = new int[Math.min(size, rows.length) - 1];
    for (int pick = 0; pick < similarities.length; pick++) {
      int farthest = 0;
      for (int i = 1; i < nearest.length; i++) {
        farthest = nearest[i] < nearest[farthest] ? i : farthest;
      }
      similarities[pick] = nearest[farthest];
      for (int i = 0; i < nearest.length; i++) {
        nearest[i] = Math.max(nearest[i], rows[farthest][i]);
      }
    }
    return similarities;
  }

  /** Sorts only the values that share their top bits with it. */
  private static int lowerQuartile(int[] similarities) {
    int[] counts = new int[(Tiles.ONE >> BUCKET_SHIFT) + 1];
    for (int similarity : similarities) {
      counts[similarity >> BUCKET_SHIFT]++;
    }
    int bucket = 0;
    int place = similarities.length / 4;
    while (place >= counts[bucket]) {
      place -= counts[bucket++];
    }
    int[] inBucket = new int[counts[bucket]];
    int count = 0;
    for (int similarity : similarities) {
      if (similarity >> BUCKET_SHIFT == bucket) {
        inBucket[count++] = similarity;
      }
    }
    Arrays.sort(inBucket);
    return inBucket[place];
  }

  /** The Euclidean distance behind a similarity, up to a factor; for cosine, of the directions. */
  private static double distance(Similarity kind, int similarity) {
    return kind instanceof Similarity.Cosine
        ? Math.sqrt(1 - similarity * Tiles.UNIT)
        : -StrictMath.log(Math.max(1, similarity) * Tiles.UNIT);
  }

  private static double similarity(Similarity kind, double distance) {
    return kind instanceof Similarity.Cosine ? 1 - distance * distance : StrictMath.exp(-distance);
  }
}
