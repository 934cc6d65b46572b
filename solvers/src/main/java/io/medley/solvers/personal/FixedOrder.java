package io.medley.solvers.personal;

import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.List;

/** A retriever whose scores are the same for every user. It offers those above a floor. */
final class FixedOrder implements Retriever {
  /** This many of the best are kept in order, which spares most queries a scan. */
  private static final int LEADERS = 1_000;

  private final float[] scores;
  private final double floor;
  private final List<Signal> signals;
  private final int[] leaders;

  FixedOrder(float[] scores, double floor, List<Signal> signals) {
    this.floor = floor;
    this.scores = scores;
    this.signals = signals;
    Top best = new Top(LEADERS, floor);
    for (int item = 0; item < scores.length; item++) {
      best.offer(item, scores[item]);
    }
    leaders = best.drain();
  }

  /** Up to this many of the best items that the query allows. */
  int[] best(Query query, int count) {
    int[] best = Arrays.stream(leaders).filter(query::allows).limit(count).toArray();
    return best.length == count || leaders.length < LEADERS
        ? best
        : query.best(scores, count, floor);
  }

  @Override
  public Evidence retrieve(Query query) {
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return FixedOrder.this.best(query, count);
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
