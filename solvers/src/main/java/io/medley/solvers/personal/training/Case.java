package io.medley.solvers.personal.training;

import io.medley.solvers.personal.feedback.Log.Row;
import java.util.Arrays;

/** A user's history at some moment, and what they did next. */
record Case(Row known, Row hidden) {
  private static final int MOST_CLICKS_HIDDEN = 5;
  private static final int HIDDEN_ONE_IN = 8;

  /** How many events count as the next click of a user who has so many. */
  static int clicksHidden(int events) {
    return Math.max(1, Math.min(MOST_CLICKS_HIDDEN, events / HIDDEN_ONE_IN));
  }

  /** When the user came back. */
  long time() {
    return Arrays.stream(hidden.times()).min().orElseThrow();
  }
}
