package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a change to one history does to a catalogue's pair counts.
 *
 * <p>A user's <em>sequence</em> is the newest {@value #LONGEST_SEQUENCE} items that have a positive
 * weight, oldest first. Two items make a pair when they are at most {@value #WINDOW} places apart
 * in it. The counts are the sum of all sequences' pairs, so erasing a user is a change to the empty
 * sequence, and learning from a stored history is a change from it.
 */
@Internal
public final class PairChanges {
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

  /** An amount to add to the count that {@code item} keeps for {@code other}. */
  public record Change(String item, String other, PairCount amount) {}

  private record Pair(String item, String other) {}

  private PairChanges() {}

  /** The history's sequence. Rules without a scale read ratings as one to five stars. */
  public static List<String> sequence(History history, FeedbackRules rules) {
    Weigher weigher = new Weigher(rules);
    List<ItemHistory> items = history.items();
    List<String> sequence = new ArrayList<>();
    for (int i = items.size() - 1; i >= 0 && sequence.size() < LONGEST_SEQUENCE; i--) {
      if (weigher.weight(items.get(i)) > 0) {
        sequence.add(items.get(i).item());
      }
    }
    Collections.reverse(sequence);
    return sequence;
  }

  /**
   * The changes from one sequence to the next, with each pair seen from both of its items. A new
   * item at the end makes at most 2 × {@value #WINDOW}. An item that moves or leaves also shifts
   * the pairs that span its place, so one event makes fewer than 1,000.
   */
  public static List<Change> between(List<String> old, List<String> next) {
    Map<Pair, PairCount> net = new LinkedHashMap<>();
    BitSet unchanged = new BitSet(old.size());
    int oldPlace = -1;
    int run = 0;
    for (int place = 0; place < next.size(); place++) {
      // The run is how many items, up to this one, follow each other in both sequences.
      boolean follows = oldPlace + 1 < old.size() && old.get(oldPlace + 1).equals(next.get(place));
      oldPlace = follows ? oldPlace + 1 : old.indexOf(next.get(place));
      run = follows ? run + 1 : oldPlace < 0 ? 0 : 1;
      if (run > Math.min(WINDOW, Math.max(place, oldPlace))) {
        unchanged.set(oldPlace);
      } else {
        addPairsEndingAt(next, place, 1, net);
      }
    }
    for (int i = unchanged.nextClearBit(0); i < old.size(); i = unchanged.nextClearBit(i + 1)) {
      addPairsEndingAt(old, i, -1, net);
    }
    List<Change> changes = new ArrayList<>();
    net.forEach(
        (pair, amount) -> {
          if (!amount.equals(PairCount.ZERO)) {
            changes.add(new Change(pair.item(), pair.other(), amount));
            changes.add(new Change(pair.other(), pair.item(), amount.reversed()));
          }
        });
    return changes;
  }

  static int weightOfGap(int gap) {
    return WEIGHT_OF_GAP[gap];
  }

  private static void addPairsEndingAt(
      List<String> sequence, int place, int sign, Map<Pair, PairCount> net) {
    String later = sequence.get(place);
    for (int gap = 1; gap <= Math.min(WINDOW, place); gap++) {
      String earlier = sequence.get(place - gap);
      PairCount amount = new PairCount((long) sign * WEIGHT_OF_GAP[gap], 0, sign);
      if (earlier.compareTo(later) < 0) {
        net.merge(new Pair(earlier, later), amount, PairCount::plus);
      } else {
        net.merge(new Pair(later, earlier), amount.reversed(), PairCount::plus);
      }
    }
  }
}
