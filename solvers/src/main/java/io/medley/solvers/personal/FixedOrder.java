package io.medley.solvers.personal;

import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.List;

/** A retriever whose scores are the same for every user. Items that score 0 are not offered. */
final class FixedOrder implements Retriever {
  /** This many of the best are kept in order, which spares most queries a scan. */
  private static final int LEADERS = 1_000;

  private final float[] scores;
  private final List<Signal> signals;
  private final int[] leaders;

  FixedOrder(float[] scores, List<Signal> signals) {
    this.scores = scores;
    this.signals = signals;
    Top best = new Top(LEADERS, 0);
    for (int item = 0; item < scores.length; item++) {
      best.offer(item, scores[item]);
    }
    leaders = best.drain();
  }

  @Override
  public Evidence retrieve(Query query) {
    return new Evidence() {
      @Override
      public int[] best(int count) {
        int[] best =
            Arrays.stream(leaders).filter(i -> !query.excluded().get(i)).limit(count).toArray();
        return best.length == count || leaders.length < LEADERS
            ? best
            : query.best(scores, count, 0);
      }

      @Override
      public double score(int item) {
        return scores[item];
      }

      @Override
      public List<Signal> signals() {
        return signals;
      }
    };
  }
}
