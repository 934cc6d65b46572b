package io.medley.solvers.personal.pairs;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Rows;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The pair counts of a whole log. It holds the users' sequences and no table of counts: an item's
 * neighbours are counted when they are first asked for.
 */
@Internal
public final class PairLog implements PairCounts {
  private final List<String> ids;
  private final int[][] sequences;
  private final int[][] usersOfItem;
  private final Map<String, Neighbours> counted = new ConcurrentHashMap<>();

  // One item's sums with each other item. They are all 0 between calls of count.
  private final int[] after;
  private final int[] before;
  private final int[] users;

  public PairLog(Log log) {
    ids = log.ids();
    sequences =
        log.rows().stream()
            .map(Log.Row::interests)
            .filter(items -> items.length > 1)
            .map(PairLog::newest)
            .toArray(int[][]::new);
    usersOfItem = Rows.transpose(sequences, ids.size());
    after = new int[ids.size()];
    before = new int[ids.size()];
    users = new int[ids.size()];
  }

  @Override
  public Neighbours neighbours(String item) {
    Neighbours known = counted.get(item);
    if (known != null) {
      return known;
    }
    int number = Collections.binarySearch(ids, item);
    return number < 0 ? Neighbours.NONE : counted.computeIfAbsent(item, id -> count(number));
  }

  private synchronized Neighbours count(int item) {
    int sampled = Math.min(PairWindow.MOST_USERS, usersOfItem[item].length);
    int[] others = new int[Math.min(ids.size(), 2 * Sequences.WINDOW * sampled)];
    int found = 0;
    for (int user = 0; user < sampled; user++) {
      int[] sequence = sequences[usersOfItem[item][user]];
      int place = 0;
      while (sequence[place] != item) {
        place++;
      }
      int end = Math.min(sequence.length - 1, place + Sequences.WINDOW);
      for (int near = Math.max(0, place - Sequences.WINDOW); near <= end; near++) {
        if (near != place) {
          int other = sequence[near];
          int[] sums = near > place ? after : before;
          sums[other] += Sequences.weightOfGap(Math.abs(near - place));
          if (users[other]++ == 0) {
            others[found++] = other;
          }
        }
      }
    }
    return takeStrongest(Arrays.copyOf(others, found));
  }

  private Neighbours takeStrongest(int[] others) {
    Arrays.sort(others);
    Top strongest = new Top(Math.min(Neighbours.MOST, others.length), 0);
    for (int other : others) {
      strongest.offer(other, (double) PairCount.strength(after[other], before[other]));
    }
    Neighbours neighbours =
        new Neighbours(
            Arrays.stream(strongest.drain())
                .mapToObj(i -> Map.entry(ids.get(i), new PairCount(after[i], before[i], users[i])))
                .toList());
    for (int other : others) {
      after[other] = 0;
      before[other] = 0;
      users[other] = 0;
    }
    return neighbours;
  }

  private static int[] newest(int[] items) {
    int from = Math.max(0, items.length - Sequences.LONGEST_SEQUENCE);
    return Arrays.copyOfRange(items, from, items.length);
  }
}
