package io.medley.topology.learning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCount;
import io.medley.solvers.personal.pairs.Sequences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Adds up one item's stored windows. A popular item has thousands, which name the same few thousand
 * ids again and again, so ids are compared as bytes and only the strongest become text.
 */
final class WindowSum {
  private static final int FIRST_PLACES = 256;

  /** One other item: where its id lies in the first window that named it, and its sums. */
  private static final class Other {
    final byte[] window;
    final int from;
    final int to;
    final int hash;
    long after;
    long before;
    long users;

    Other(byte[] window, int from, int to, int hash) {
      this.window = window;
      this.from = from;
      this.to = to;
      this.hash = hash;
    }

    PairCount count() {
      return new PairCount(after, before, users);
    }
  }

  private final List<Other> others = new ArrayList<>();
  private @Nullable Other[] table = new Other[FIRST_PLACES];
  private int windows;

  /** Adds a window in the form that {@link PairFormats} gives it. */
  void add(byte[] window) {
    windows++;
    PairFormats.readIds(
        window,
        (gap, from, to) -> {
          Other other = find(window, from, to);
          other.after += gap > 0 ? Sequences.weightOfGap(gap) : 0;
          other.before += gap < 0 ? Sequences.weightOfGap(-gap) : 0;
          other.users++;
        });
  }

  int windows() {
    return windows;
  }

  Neighbours neighbours() {
    long[] strengths =
        others.stream().mapToLong(other -> other.count().strength()).sorted().toArray();
    long weakest =
        strengths.length <= Neighbours.MOST ? 0 : strengths[strengths.length - Neighbours.MOST];
    Map<String, PairCount> counts = new HashMap<>();
    for (Other other : others) {
      if (other.count().strength() >= weakest) {
        counts.put(
            new String(other.window, other.from, other.to - other.from, UTF_8), other.count());
      }
    }
    return Neighbours.of(counts);
  }

  private Other find(byte[] window, int from, int to) {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = (hash + window[i]) * 0x9e3779b9;
    }
    int place = placeOf(hash);
    for (Other other = table[place]; other != null; other = table[place]) {
      if (other.hash == hash
          && Arrays.equals(other.window, other.from, other.to, window, from, to)) {
        return other;
      }
      place = (place + 1) & (table.length - 1);
    }
    Other added = new Other(window, from, to, hash);
    table[place] = added;
    others.add(added);
    if (2 * others.size() > table.length) {
      grow();
    }
    return added;
  }

  private void grow() {
    table = new Other[4 * table.length];
    for (Other other : others) {
      int place = placeOf(other.hash);
      while (table[place] != null) {
        place = (place + 1) & (table.length - 1);
      }
      table[place] = other;
    }
  }

  private int placeOf(int hash) {
    return hash >>> Integer.numberOfLeadingZeros(table.length - 1);
  }
}
