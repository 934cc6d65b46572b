package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.Popularity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The items that the most users have met lately, and a few that the most have met at all. */
@Internal
public final class PopularityRetriever implements Retriever {
  /** The name of the signal by which the lately popular list is ordered. */
  public static final String LATELY = "recent users";

  /** The same for the most popular list. */
  public static final String EVER = "users";

  /** So many items of all time join a list of at least twice as many recent ones. */
  private static final int OF_ALL_TIME = 10;

  private static final Derived<FixedOrder> BY_USERS = order(Popularity::users);
  private static final Derived<FixedOrder> BY_RECENT_USERS = order(Popularity::recentUsers);

  private final FixedOrder ever;
  private final FixedOrder lately;
  private final List<Signal> shared = new ArrayList<>();

  public PopularityRetriever(ItemIndex items) {
    ever = items.get(BY_USERS);
    lately = items.get(BY_RECENT_USERS);
    boolean scoresLead = !items.model().isTrending() && items.bySuppliedScore().highest() > 0;
    double lead = scoresLead ? ScoreRetriever.CLOSE_CALLS : 1;
    double coldWeight = lately.highest() > 0 ? lead / lately.highest() : 0;
    shared.add(Signal.ofItem(EVER, 0, item -> ever.scores()[item]));
    shared.add(Signal.shared(LATELY, 0.25, coldWeight, item -> lately.scores()[item]));
    ItemSignal.ALWAYS.forEach(one -> shared.add(one.of(items)));
    if (items.model().pace().isKnown()) {
      ItemSignal.TIMED.forEach(one -> shared.add(one.of(items)));
    }
  }

  @Override
  public Evidence retrieve(Query query) {
    double usual = usualPopularity(query);
    List<Signal> signals = new ArrayList<>(shared);
    signals.add(
        Signal.learned(
            "more or less popular than the user's items",
            item -> Math.abs(ever.scores()[item] - usual)));
    Evidence recent = lately.asSource(signals).retrieve(query);
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return count < 2 * OF_ALL_TIME
            ? recent.best(count)
            : IntStream.concat(
                    Arrays.stream(recent.best(count)),
                    Arrays.stream(ever.best(query, OF_ALL_TIME)).filter(i -> ever.scores()[i] > 0))
                .toArray();
      }

      @Override
      public double score(int item) {
        return recent.score(item);
      }

      @Override
      public List<Signal> signals() {
        return signals;
      }

      @Override
      public @Nullable List<String> because(int item) {
        return recent.because(item);
      }
    };
  }

  private double usualPopularity(Query query) {
    double sum = 0;
    int count = 0;
    for (int item : query.met()) {
      if (item >= 0) {
        sum += ever.scores()[item];
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  private static Derived<FixedOrder> order(ToDoubleFunction<Popularity> count) {
    return FixedOrder.of(
        (items, item) ->
            StrictMath.log1p(
                count.applyAsDouble(items.model().popularity(items.entry(item).id()))));
  }
}
