package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.Popularity;
import java.util.List;
import java.util.Map;

/**
 * The two sources that are the same for every user. A user who has liked nothing yet is led by the
 * one that a shared feed goes by, and the other settles close calls.
 */
@Internal
public final class SharedRetrievers {
  private static final double CLOSE_CALLS = 0.02;

  private SharedRetrievers() {}

  /** The scores that came with the items. */
  public static Retriever score(ItemIndex items) {
    float[] scores = items.suppliedScores();
    double coldWeight = items.model().isTrending() ? CLOSE_CALLS : 1;
    return new FixedOrder(
        scores, 0, List.of(Signal.shared("score", 0.1, coldWeight, i -> scores[i])));
  }

  /** The items that the most users have met lately. */
  public static Retriever popularity(ItemIndex items) {
    float[] ever = new float[items.size()];
    float[] lately = new float[items.size()];
    float[] approval = new float[items.size()];
    for (Map.Entry<String, Popularity> known : items.model().popularities().entrySet()) {
      int item = items.find(known.getKey());
      if (item >= 0) {
        Popularity popularity = known.getValue();
        ever[item] = (float) StrictMath.log1p(popularity.users());
        lately[item] = (float) StrictMath.log1p(popularity.recentUsers());
        approval[item] = popularity.approval();
      }
    }
    boolean trending = items.model().isTrending();
    double lead = !trending && highest(items.suppliedScores()) > 0 ? CLOSE_CALLS : 1;
    double top = highest(trending ? lately : ever);
    double coldWeight = top > 0 ? lead / top : 0;
    return new FixedOrder(
        lately,
        0,
        List.of(
            Signal.shared("users", 0, trending ? 0 : coldWeight, item -> ever[item]),
            Signal.shared("recent users", 0.25, trending ? coldWeight : 0, item -> lately[item]),
            Signal.shared("approval", 1, 0, item -> approval[item])));
  }

  private static float highest(float[] values) {
    float highest = 0;
    for (float value : values) {
      highest = value > highest ? value : highest;
    }
    return highest;
  }
}
