package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A retriever whose scores are the same for every user. It offers those above a floor. */
@Internal
public final class FixedOrder implements Retriever {
  /** This many of the best are kept in order, which spares most queries a scan. */
  private static final int LEADERS = 1_000;

  private final float[] scores;
  private final double floor;
  private final List<Signal> signals;
  private final int[] leaders;

  /** Of the scores above the floor. A lower score is no reason for an item. */
  private final double mean;

  FixedOrder(float[] scores, double floor, List<Signal> signals) {
    this.floor = floor;
    this.scores = scores;
    this.signals = signals;
    Top best = new Top(LEADERS, floor);
    double sum = 0;
    int count = 0;
    for (int item = 0; item < scores.length; item++) {
      best.offer(item, scores[item]);
      if (scores[item] > floor) {
        sum += scores[item];
        count++;
      }
    }
    mean = sum / count;
    leaders = best.drain();
  }

  /** Up to this many of the best items that the query allows. */
  public int[] best(Query query, int count) {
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

      @Override
      public @Nullable List<String> because(int item) {
        return scores[item] >= (float) mean ? List.of() : null;
      }
    };
  }
}
