package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.Popularity;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The two sources that are the same for every user. A user who has liked nothing yet is led by the
 * one that a shared feed goes by, and the other settles close calls.
 */
@Internal
public final class SharedRetrievers {
  private static final double CLOSE_CALLS = 0.02;

  private static final Derived<FixedOrder> EVER = order(known -> StrictMath.log1p(known.users()));
  private static final Derived<FixedOrder> LATELY =
      order(known -> StrictMath.log1p(known.recentUsers()));
  private static final Derived<FixedOrder> APPROVAL = order(Popularity::approval);

  private SharedRetrievers() {}

  /** The scores that came with the items. */
  public static Retriever score(ItemIndex items) {
    float[] scores = items.suppliedScores();
    double coldWeight = items.model().isTrending() ? CLOSE_CALLS : 1;
    return items
        .bySuppliedScore()
        .asSource(List.of(Signal.shared("score", 0.1, coldWeight, i -> scores[i])));
  }

  /** The items that the most users have met lately. */
  public static Retriever popularity(ItemIndex items) {
    float[] ever = items.get(EVER).scores();
    float[] lately = items.get(LATELY).scores();
    float[] approval = items.get(APPROVAL).scores();
    boolean trending = items.model().isTrending();
    double lead = !trending && items.bySuppliedScore().highest() > 0 ? CLOSE_CALLS : 1;
    double top = items.get(trending ? LATELY : EVER).highest();
    double coldWeight = top > 0 ? lead / top : 0;
    return items
        .get(LATELY)
        .asSource(
            List.of(
                Signal.shared("users", 0, trending ? 0 : coldWeight, item -> ever[item]),
                Signal.shared(
                    "recent users", 0.25, trending ? coldWeight : 0, item -> lately[item]),
                Signal.shared("approval", 1, 0, item -> approval[item])));
  }

  private static Derived<FixedOrder> order(ToDoubleFunction<Popularity> measure) {
    return FixedOrder.of(
        (items, item) -> measure.applyAsDouble(items.model().popularity(items.entry(item).id())));
  }
}
