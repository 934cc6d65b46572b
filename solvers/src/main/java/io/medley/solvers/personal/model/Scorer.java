package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Log;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How signals become one score: a weighted sum, and perhaps trees that correct it.
 *
 * @param weights by the names of the signals; one that is not named has its default
 * @param trial how it did on events that it was not fitted to; null if it has had none
 * @param basis the feedback that it was fitted to
 */
@Internal
public record Scorer(
    Kind kind, Map<String, Double> weights, Forest forest, @Nullable Trial trial, Basis basis) {
  /** Until there is enough feedback to learn from. */
  public static final Scorer DEFAULT = untried(Kind.DEFAULTS, Map.of());

  /** What ranks. A model stores the name. */
  public enum Kind {
    POPULAR,
    DEFAULTS,
    LINEAR,
    TREES
  }

  /**
   * The nDCG@10 of a scorer and of the two popular lists, on the same held-out cases.
   *
   * @param importance each signal's share of what moves the scores, highest first
   */
  public record Trial(
      int cases,
      double ndcg,
      double latelyPopular,
      double mostPopular,
      Map<String, Double> importance) {}

  /** The time of a log's newest event, and a hash of all its events up to then. */
  public record Basis(long upTo, long hash) {
    public static final Basis NONE = new Basis(Reaction.UNKNOWN_TIME, 0);

    public static Basis of(Log log, long upTo) {
      long hash = 0;
      for (Log.Row row : log.rows()) {
        for (int i = 0; i < row.length(); i++) {
          if (row.firstTime(i) <= upTo) {
            long mixed =
                (log.ids().get(row.items()[i]).hashCode() + 31 * row.firstTime(i))
                    * 0x9e3779b97f4a7c15L;
            hash += mixed ^ (mixed >>> 29);
          }
        }
      }
      return new Basis(upTo, hash);
    }

    /** False once any of those events has been erased or taken back, or an older one has come. */
    public boolean standsIn(Log log) {
      return equals(of(log, upTo));
    }
  }

  /** A weighted sum alone. */
  public static Scorer untried(Kind kind, Map<String, Double> weights) {
    return new Scorer(kind, Map.copyOf(weights), Forest.NONE, null, Basis.NONE);
  }

  /** The same sum, with trees. */
  public Scorer correctedBy(Forest trees) {
    return new Scorer(Kind.TREES, weights, trees, trial, basis);
  }

  public Scorer tried(Trial result, Basis fittedTo) {
    return new Scorer(kind, weights, forest, result, fittedTo);
  }
}
