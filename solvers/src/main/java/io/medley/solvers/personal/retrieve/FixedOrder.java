package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A score for each item that is the same for every user, with the best items kept in order. */
@Internal
public final class FixedOrder {
  /** This many of the best are put in order, which spares most queries a scan. */
  private static final int LEADERS = 2_400;

  /** They are found again when changes have left fewer than this. */
  private static final int FEWEST_LEADERS = LEADERS / 2;

  /** Scores are added up in fixed point, so that a removal undoes an addition exactly. */
  private static final double UNIT = 0x1p-30;

  /** Gives a live item's score, which depends on that item and the model alone. */
  @FunctionalInterface
  public interface Score {
    double of(ItemIndex items, int item);
  }

  private final float[] scores;
  private final BitSet live;
  private final int[] leaders;
  private final boolean allAreLeaders;

  // Of the scores above 0.
  private long sum;
  private int positives;

  private FixedOrder(ItemIndex items, float[] scores, int[] leaders) {
    this.scores = scores;
    this.leaders = leaders;
    live = items.live();
    allAreLeaders = leaders.length == items.count();
  }

  /** The order by this score, for {@link ItemIndex#get}. */
  public static Derived<FixedOrder> of(Score score) {
    return new Derived<>(
        items -> of(items, score),
        (earlier, items, changed) -> earlier.after(changed, items, score));
  }

  static FixedOrder of(ItemIndex items, Score score) {
    float[] scores = new float[items.size()];
    int[] all = Elements.of(items.live());
    for (int item : all) {
      scores[item] = (float) score.of(items, item);
    }
    FixedOrder order = new FixedOrder(items, scores, leadersAmong(all, scores, items));
    for (float one : scores) {
      order.count(one, 1);
    }
    return order;
  }

  /** The order once these items have changed. */
  FixedOrder after(int[] changed, ItemIndex items, Score score) {
    IntToDoubleFunction now = item -> items.live().get(item) ? (float) score.of(items, item) : 0;
    int[] moved =
        Arrays.stream(changed)
            .filter(
                item ->
                    item >= scores.length
                        || live.get(item) != items.live().get(item)
                        || scores[item] != now.applyAsDouble(item))
            .toArray();
    if (moved.length == 0 && scores.length == items.size()) {
      return this;
    }
    float[] newScores = Arrays.copyOf(scores, items.size());
    for (int item : moved) {
      newScores[item] = (float) now.applyAsDouble(item);
    }
    FixedOrder order = new FixedOrder(items, newScores, leadersAfter(moved, newScores, items));
    order.sum = sum;
    order.positives = positives;
    for (int item : moved) {
      order.count(item < scores.length ? scores[item] : 0, -1);
      order.count(newScores[item], 1);
    }
    return order;
  }

  /** By item; 0 for a number that is not live. Not to be changed. */
  public float[] scores() {
    return scores;
  }

  /** The highest score, or 0 if there are no items. */
  public float highest() {
    return leaders.length == 0 ? 0 : scores[leaders[0]];
  }

  /** The very best items, whatever a query allows: a thousand at most. */
  int[] first(int count) {
    return Arrays.copyOf(leaders, Math.min(count, leaders.length));
  }

  /** Up to this many of the best items that the query allows. */
  public int[] best(Query query, int count) {
    return best(query, count, Double.NEGATIVE_INFINITY);
  }

  private int[] best(Query query, int count, double floor) {
    if (!allAreLeaders && query.allowed().areFew()) {
      return query.best(scores, count, floor);
    }
    int[] best = new int[Math.min(count, leaders.length)];
    int found = 0;
    int place = 0;
    for (; place < leaders.length && found < count && scores[leaders[place]] > floor; place++) {
      if (query.allows(leaders[place])) {
        best[found++] = leaders[place];
      }
    }
    return found == count || place < leaders.length || allAreLeaders
        ? Arrays.copyOf(best, found)
        : query.best(scores, count, floor);
  }

  /** A source that offers the items whose scores are above 0, and gives these signals. */
  public Retriever asSource(List<Signal> signals) {
    float mean = (float) (sum * UNIT / positives);
    return query ->
        new Evidence() {
          @Override
          public int[] best(int count) {
            return FixedOrder.this.best(query, count, 0);
          }

          @Override
          public double score(int item) {
            return scores[item];
          }

          @Override
          public List<Signal> signals() {
            return signals;
          }

          // A score below the mean is no reason for an item.
          @Override
          public @Nullable List<String> because(int item) {
            return scores[item] >= mean ? List.of() : null;
          }
        };
  }

  private void count(float score, int sign) {
    if (score > 0) {
      sum += sign * (long) (score / UNIT);
      positives += sign;
    }
  }

  /** The leaders that have not moved, and the items that have moved in among them. */
  private int[] leadersAfter(int[] moved, float[] newScores, ItemIndex items) {
    int[] kept = Arrays.stream(leaders).filter(i -> Arrays.binarySearch(moved, i) < 0).toArray();
    if (!allAreLeaders && kept.length < FEWEST_LEADERS) {
      return leadersAmong(Elements.of(items.live()), newScores, items);
    }
    IntPredicate leads =
        item -> allAreLeaders || ranksBefore(item, kept[kept.length - 1], newScores, items);
    int[] joined = Arrays.stream(moved).filter(items.live()::get).filter(leads).toArray();
    return joined.length == 0 ? kept : leadersAmong(Elements.union(kept, joined), newScores, items);
  }

  private static boolean ranksBefore(int item, int other, float[] scores, ItemIndex items) {
    return scores[item] > scores[other]
        || (scores[item] == scores[other] && items.compare(item, other) < 0);
  }

  private static int[] leadersAmong(int[] some, float[] scores, ItemIndex items) {
    Top best = items.top(LEADERS, Double.NEGATIVE_INFINITY);
    for (int item : some) {
      best.offer(item, scores[item]);
    }
    return best.drain();
  }
}
