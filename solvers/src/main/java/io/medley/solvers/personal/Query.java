package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.filter.LabelFilter;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * One request for candidates. Items go by their numbers in the {@link ItemIndex}. Retrievers and
 * rankers read it, and change nothing in it.
 *
 * @param profile what the user has met
 * @param met the number of each of the profile's items, or -1 where the catalogue lacks it
 * @param excluded the filter: items that must not be retrieved
 */
@Internal
public record Query(ItemIndex items, Profile profile, int[] met, BitSet excluded) {
  private static final int MOST_REASONS = 2;

  /** A user's query, which leaves out what is ruled out anyway and what the profile blocks. */
  static Query of(Profile profile, ItemIndex items, BitSet ruledOut) {
    int[] met = items.findAll(profile.items().size(), place -> profile.items().get(place).id());
    BitSet excluded = (BitSet) ruledOut.clone();
    for (int i = 0; i < met.length; i++) {
      if (met[i] >= 0 && profile.items().get(i).returnsAt() > profile.now()) {
        excluded.set(met[i]);
      }
    }
    return new Query(items, profile, met, excluded);
  }

  /** The same user's query, which leaves out nothing but what the user has met. */
  Query withoutFilter() {
    BitSet own = new BitSet(items.size());
    for (int item : met) {
      if (item >= 0) {
        own.set(item);
      }
    }
    return new Query(items, profile, met, own);
  }

  /** The same user's query, which also leaves out the items that fail this filter. */
  Query narrowedTo(LabelFilter filter) {
    BitSet out = (BitSet) excluded.clone();
    out.or(items.labelGroups().failing(filter));
    return new Query(items, profile, met, out);
  }

  /** Whether the item may be retrieved. */
  boolean allows(int item) {
    return !excluded.get(item);
  }

  /** Whether the filter or the profile keeps this item out, be it in the catalogue or not. */
  boolean leavesOut(String id) {
    int item = items.find(id);
    return item >= 0 ? excluded.get(item) : profile.blocks(id);
  }

  /** Whether the user has liked nothing yet, so that there is no taste to go by. */
  public boolean isCold() {
    for (Profile.Met one : profile.items()) {
      if (one.weight() > 0) {
        return false;
      }
    }
    return true;
  }

  /** Of all items that the filter allows, those with the highest scores above the floor. */
  public int[] best(float[] scores, int count, double floor) {
    Top best = new Top(Math.min(count, scores.length), floor);
    int from = excluded.nextClearBit(0);
    while (from < scores.length) {
      int next = excluded.nextSetBit(from);
      int to = next < 0 ? scores.length : next;
      for (int item = from; item < to; item++) {
        best.offer(item, scores[item]);
      }
      from = excluded.nextClearBit(to);
    }
    return best.drain();
  }

  /** The ids of the few with the most support above 0, among the profile's first so many items. */
  List<String> strongest(int count, IntToDoubleFunction supportOfPlace) {
    Top best = new Top(MOST_REASONS, 0);
    for (int place = 0; place < count; place++) {
      if (profile.items().get(place).weight() > 0) {
        best.offer(place, supportOfPlace.applyAsDouble(place));
      }
    }
    return Arrays.stream(best.drain()).mapToObj(place -> profile.items().get(place).id()).toList();
  }
}
