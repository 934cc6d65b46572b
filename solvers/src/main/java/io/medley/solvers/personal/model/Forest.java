package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * Boosted trees that correct the linear scores of a user's best candidates. A library learns them,
 * but they are stored and applied without it.
 *
 * @param signals the names of the columns that the trees read
 */
@Internal
public record Forest(List<String> signals, List<Tree> trees) {
  public static final Forest NONE = new Forest(List.of(), List.of());

  /** So many of the best candidates are corrected. The others stay behind them all. */
  public static final int CANDIDATES = 64;

  /**
   * A complete binary tree, in which node n has the children 2n + 1 and, for values above its
   * threshold, 2n + 2.
   */
  public record Tree(int[] columns, float[] thresholds, float[] leaves) {
    public static final int DEPTH = 4;
    public static final int SPLITS = (1 << DEPTH) - 1;

    /** A tree to be filled. */
    public static Tree blank() {
      return new Tree(new int[SPLITS], new float[SPLITS], new float[SPLITS + 1]);
    }
  }

  /**
   * Adds the corrections to the scores.
   *
   * @param values by a signal's name, its value for the candidate in each place
   */
  public void correct(double[] scores, Function<String, IntToDoubleFunction> values) {
    if (trees.isEmpty()) {
      return;
    }
    int[] best = Top.of(scores, CANDIDATES);
    double[] corrections = predict(rows(signals, values, best), best.length);
    double least = Arrays.stream(corrections).min().orElse(0);
    for (int i = 0; i < best.length; i++) {
      scores[best[i]] += corrections[i] - least;
    }
  }

  /** The values of these signals for the candidates in these places, one row after another. */
  public static float[] rows(
      List<String> signals, Function<String, IntToDoubleFunction> values, int[] places) {
    int width = signals.size();
    float[] rows = new float[places.length * width];
    for (int column = 0; column < width; column++) {
      IntToDoubleFunction value = values.apply(signals.get(column));
      for (int row = 0; row < places.length; row++) {
        rows[row * width + column] = (float) value.applyAsDouble(places[row]);
      }
    }
    return rows;
  }

  /** The sum of the trees' leaves, for each of so many rows. */
  public double[] predict(float[] rows, int count) {
    double[] sums = new double[count];
    int[] nodes = new int[count];
    int width = signals.size();
    for (Tree tree : trees) {
      Arrays.fill(nodes, 0);
      // A level at a time and by a sign bit, since a branch would be mispredicted half the time.
      for (int level = 0; level < Tree.DEPTH; level++) {
        for (int row = 0; row < count; row++) {
          int node = nodes[row];
          float room = tree.thresholds[node] - rows[row * width + tree.columns[node]];
          nodes[row] = 2 * node + 1 + (Float.floatToRawIntBits(room) >>> 31);
        }
      }
      for (int row = 0; row < count; row++) {
        sums[row] += tree.leaves[nodes[row] - Tree.SPLITS];
      }
    }
    return sums;
  }
}
