package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.List;

/**
 * The scores that came with the items. A user who has liked nothing yet is led by these or by
 * popularity, whichever a shared feed goes by, and the other settles close calls.
 */
@Internal
public final class ScoreRetriever {
  static final double CLOSE_CALLS = 0.02;

  private ScoreRetriever() {}

  public static Retriever of(ItemIndex items) {
    float[] scores = items.suppliedScores();
    double coldWeight = items.model().isTrending() ? CLOSE_CALLS : 1;
    return items
        .bySuppliedScore()
        .asSource(List.of(Signal.shared("score", 0.1, coldWeight, i -> scores[i])));
  }
}
