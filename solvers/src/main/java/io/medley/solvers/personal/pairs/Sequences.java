package io.medley.solvers.personal.pairs;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.feedback.Chronology;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.Weigher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Which items of a history make pairs.
 *
 * <p>A user's <em>sequence</em> is the newest {@value #LONGEST_SEQUENCE} items that have a positive
 * weight, oldest first. Two items make a pair when they are at most {@value #WINDOW} places apart
 * in it. The counts are the sum of all sequences' pairs.
 */
@Internal
public final class Sequences {
  /** The most places between the two items of a pair. */
  public static final int WINDOW = 20;

  /** The most items of one history that make pairs. */
  public static final int LONGEST_SEQUENCE = 1_000;

  private static final double GAP_EXPONENT = -0.7;
  private static final int[] WEIGHT_OF_GAP = new int[WINDOW + 1];

  static {
    for (int gap = 1; gap <= WINDOW; gap++) {
      WEIGHT_OF_GAP[gap] = (int) Math.round(PairCount.UNIT * StrictMath.pow(gap, GAP_EXPONENT));
    }
  }

  private Sequences() {}

  /** The history's sequence. Rules without a scale read ratings as one to five stars. */
  public static List<String> sequence(History history, FeedbackRules rules) {
    Weigher weigher = new Weigher(rules);
    List<ItemHistory> items = Chronology.of(history.items(), weigher).items();
    List<String> sequence = new ArrayList<>();
    for (int i = items.size() - 1; i >= 0 && sequence.size() < LONGEST_SEQUENCE; i--) {
      if (weigher.weight(items.get(i)) > 0) {
        sequence.add(items.get(i).item());
      }
    }
    Collections.reverse(sequence);
    return sequence;
  }

  /** What a pair of items so many places apart counts for. */
  public static int weightOfGap(int gap) {
    return WEIGHT_OF_GAP[gap];
  }
}
