package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Comparisons;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Remembers how much nearer items would bring the audience than a given set does. A selection asks
 * about much the same sets as the last one did, so the answers are carried over a small change,
 * corrected exactly for the items that came and went.
 */
@Internal
public final class CoverMemo {
  /** Marks an answer that has not been worked out. */
  public static final long UNKNOWN = -1;

  private static final long MOST_BYTES = 32L << 20;

  /** Correcting for more changes than this costs about as much as the answers did. */
  private static final int MOST_CHANGES = 64;

  private final Audience audience;
  private final Map<List<Integer>, long[]> answers = new ConcurrentHashMap<>();
  private final Map<List<Integer>, long[]> inherited;

  CoverMemo(Audience audience) {
    this(audience, Map.of());
  }

  private CoverMemo(Audience audience, Map<List<Integer>, long[]> inherited) {
    this.audience = audience;
    this.inherited = inherited;
  }

  /**
   * The answers for the set in these slots, by slot, for the caller to read and fill in. Threads
   * may share them, since all would write the same values.
   */
  public long[] answersFor(int[] memberSlots) {
    List<Integer> key = Arrays.stream(memberSlots).sorted().boxed().toList();
    long[] known = answers.getOrDefault(key, inherited.get(key));
    if (known == null) {
      known = new long[audience.slots().size()];
      Arrays.fill(known, UNKNOWN);
    }
    long room = Math.min(MOST_BYTES, MemoryBudget.PROCESS.bytesFor(MemoryBudget.Use.COVERS));
    if ((answers.size() + 1L) * known.length * Long.BYTES <= room) {
      answers.put(key, known);
    }
    return known;
  }

  Audience audience() {
    return audience;
  }

  /** The memo of another snapshot, with the answers that were used in this one. */
  CoverMemo advance(Audience target, Comparisons comparisons) {
    VectorChanges change = VectorChanges.between(audience, target);
    int changes = change.left().length + change.joined().length;
    if (answers.isEmpty() || !change.sameDimension() || changes > MOST_CHANGES) {
      return new CoverMemo(target);
    }
    Block[] blocks = target.slots().blocks();
    int[][] left = comparisons.rows(change.leftVectors(), blocks);
    int[][] joined = comparisons.rows(change.joinedVectors(), blocks);
    Map<List<Integer>, long[]> carried = new HashMap<>();
    answers.forEach(
        (members, old) -> {
          if (members.stream()
              .allMatch(slot -> audience.slots().sameVector(target.slots(), slot))) {
            carried.put(members, corrected(old, members, left, joined, change));
          }
        });
    return new CoverMemo(target, carried);
  }

  private static long[] corrected(
      long[] old, List<Integer> members, int[][] left, int[][] joined, VectorChanges change) {
    int[] leftCover = cover(left, members);
    int[] joinedCover = cover(joined, members);
    long[] now = Arrays.copyOf(old, change.after().slots().size());
    for (int slot : change.rewritten()) {
      now[slot] = UNKNOWN;
    }
    for (int slot = 0; slot < now.length; slot++) {
      if (now[slot] != UNKNOWN) {
        now[slot] += excess(joined, joinedCover, slot) - excess(left, leftCover, slot);
      }
    }
    return now;
  }

  private static int[] cover(int[][] rows, List<Integer> members) {
    return Arrays.stream(rows)
        .mapToInt(row -> members.stream().mapToInt(slot -> row[slot]).max().orElse(0))
        .toArray();
  }

  private static long excess(int[][] rows, int[] cover, int slot) {
    long sum = 0;
    for (int i = 0; i < rows.length; i++) {
      sum += Math.max(0, rows[i][slot] - cover[i]);
    }
    return sum;
  }
}
