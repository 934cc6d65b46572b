package io.medley.solvers.algorithm;

import java.util.Arrays;

/**
 * The positions of a {@link Singletons} by falling weight, the lower position first among equals.
 * It is a tournament over runs of positions, which is built in one pass with no sorting: most runs
 * of an algorithm look at a tiny share of the elements.
 */
final class GainQueue {
  static final double ABSENT = Double.NEGATIVE_INFINITY;
  private static final int RUN = 16;
  private static final int UNPLAYED = -2;

  private final double[] weights;
  private final int leaves;
  private final int[] winners;
  private final double[] winningWeights;

  GainQueue(double[] initialWeights) {
    weights = initialWeights.clone();
    leaves = Integer.highestOneBit(Math.max(1, 2 * ((weights.length + RUN - 1) / RUN) - 1));
    winners = new int[2 * leaves];
    winningWeights = new double[2 * leaves];
    Arrays.fill(winners, UNPLAYED);
    replay();
  }

  GainQueue(GainQueue original) {
    weights = original.weights.clone();
    leaves = original.leaves;
    winners = original.winners.clone();
    winningWeights = original.winningWeights.clone();
  }

  /** The position with the highest weight, or -1 when the queue is empty. */
  int top() {
    return winners[1];
  }

  double weight(int position) {
    return weights[position];
  }

  void remove(int position) {
    set(position, ABSENT);
  }

  void set(int position, double weight) {
    weights[position] = weight;
    int leaf = leaves + position / RUN;
    if (position == winners[leaf]) {
      playRun(position / RUN);
    } else if (weight > winningWeights[leaf]
        || (weight == winningWeights[leaf] && position < winners[leaf])) {
      winners[leaf] = position;
      winningWeights[leaf] = weight;
    } else {
      return;
    }
    // The winner so far is carried up, so that no level waits for the store of the one below.
    int winner = winners[leaf];
    double most = winningWeights[leaf];
    for (int node = leaf; node > 1; node /= 2) {
      double rival = winningWeights[node ^ 1];
      if (rival > most || (rival == most && node % 2 == 1)) {
        most = rival;
        winner = winners[node ^ 1];
      }
      winners[node / 2] = winner;
      winningWeights[node / 2] = most;
    }
  }

  /** Changes a weight and leaves the order wrong until {@link #replay}. */
  void setUnordered(int position, double weight) {
    weights[position] = weight;
    winners[leaves + position / RUN] = UNPLAYED;
  }

  /** The first position from here on that is present with this weight or more; or past the end. */
  int next(int from, double least) {
    double bar = Math.max(least, -Double.MAX_VALUE);
    int position = from;
    while (position < weights.length && weights[position] < bar) {
      boolean runFallsShort = winningWeights[leaves + position / RUN] < bar;
      position = runFallsShort ? (position | (RUN - 1)) + 1 : position + 1;
    }
    return position;
  }

  /** Restores the order after {@link #setUnordered}. */
  void replay() {
    for (int run = 0; run < leaves; run++) {
      if (winners[leaves + run] == UNPLAYED) {
        playRun(run);
      }
    }
    for (int node = leaves - 1; node > 0; node--) {
      play(node);
    }
  }

  private void playRun(int run) {
    int winner = -1;
    double most = ABSENT;
    int end = Math.min(weights.length, (run + 1) * RUN);
    for (int position = run * RUN; position < end; position++) {
      if (weights[position] > most) {
        most = weights[position];
        winner = position;
      }
    }
    winners[leaves + run] = winner;
    winningWeights[leaves + run] = most;
  }

  private void play(int node) {
    int child = 2 * node + (winningWeights[2 * node + 1] > winningWeights[2 * node] ? 1 : 0);
    winners[node] = winners[child];
    winningWeights[node] = winningWeights[child];
  }
}
