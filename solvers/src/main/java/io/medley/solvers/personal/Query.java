package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import java.util.BitSet;

/**
 * One request for candidates. Items go by their numbers in the {@link ItemIndex}. Retrievers and
 * rankers read it, and change nothing in it.
 *
 * @param profile what the user has met
 * @param met the number of each of the profile's items, or -1 where the catalogue lacks it
 * @param excluded the filter: items that must not be retrieved
 */
@Internal
public record Query(Profile profile, int[] met, BitSet excluded) {

  /** A user's query, which leaves out what is ruled out anyway and what the profile blocks. */
  static Query of(Profile profile, ItemIndex items, BitSet ruledOut) {
    int[] met = new int[profile.items().size()];
    // A loop of nothing but look-ups lets the processor overlap their cache misses.
    for (int i = 0; i < met.length; i++) {
      met[i] = items.find(profile.items().get(i).id());
    }
    BitSet excluded = (BitSet) ruledOut.clone();
    for (int i = 0; i < met.length; i++) {
      if (met[i] >= 0 && profile.items().get(i).returnsAt() > profile.now()) {
        excluded.set(met[i]);
      }
    }
    return new Query(profile, met, excluded);
  }
}
