package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.retrieve.PairGraph.Links;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The items that other users met just after, or just before, this user's recent ones. */
@Internal
public record PairRetriever(ItemIndex items) implements Retriever {
  // The sums that are kept for each item.
  private static final int NEAR = 0;
  private static final int TOGETHER = 1;
  private static final int AFTER_LAST = 2;
  private static final int AFTER = 3;
  private static final int BEFORE = 4;
  private static final int SUMS = 5;

  /** What the order-blind sum counts for in the source's own score. */
  private static final float TOGETHER_SHARE = 0.1f;

  /** A reason names an older item than the newest so many only if it can name none of those. */
  private static final int ASKED_FIRST = 20;

  @Override
  public Evidence retrieve(Query query) {
    float[] last = Horizon.LAST.weights(query.profile());
    float[] recent = Horizon.SHORT.weights(query.profile());
    float[] medium = Horizon.MEDIUM.weights(query.profile());
    float[] all = Horizon.LONG.weights(query.profile());
    Links[] rows = new Links[all.length];
    int most = 0;
    for (int place = 0; place < rows.length; place++) {
      rows[place] = items.pairs().ofMet(query, place);
      most += rows[place].items().length;
    }
    if (most == 0) {
      return Evidence.NONE;
    }
    SparseSums sums = new SparseSums(items.size(), most, SUMS);
    for (int place = 0; place < rows.length; place++) {
      Links row = rows[place];
      sums.add(row.items(), row.items().length, TOGETHER, all[place], row.together());
      sums.addToSame(AFTER_LAST, last[place], row.after());
      sums.addToSame(AFTER, recent[place], row.after());
      sums.addToSame(BEFORE, recent[place], row.before());
      sums.addToSame(NEAR, medium[place], row.strengths());
    }
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return sums.best(query::allows, count, /* NEAR */ 1, TOGETHER_SHARE);
      }

      @Override
      public double score(int item) {
        return sums.get(item, NEAR) + TOGETHER_SHARE * sums.get(item, TOGETHER);
      }

      @Override
      public List<Signal> signals() {
        return List.of(
            signal("after the last item", 0.8, AFTER_LAST),
            signal("after recent items", 3.5, AFTER),
            signal("before recent items", 1, BEFORE),
            signal("near recent items", 2, NEAR),
            signal("together with the history", 1.5, TOGETHER));
      }

      @Override
      public @Nullable List<String> because(int item) {

        IntToDoubleFunction support =
            place -> (medium[place] + TOGETHER_SHARE * all[place]) * rows[place].strengthTo(item);
        List<String> newer = query.supporters(item, Math.min(ASKED_FIRST, rows.length), support);
        return rows.length > ASKED_FIRST && (newer == null || newer.isEmpty())
            ? query.supporters(item, rows.length, support)
            : newer;
      }

      private Signal signal(String name, double weight, int which) {
        return Signal.personal(name, weight, item -> Signal.root(sums.get(item, which)));
      }
    };
  }
}
