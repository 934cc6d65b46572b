package io.medley.solvers.objective;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;

/**
 * The form that graph cut and balanced share: each member's own worth, less a penalty times the
 * similarity of each pair of members.
 *
 * @param penalty the weight of one unordered pair
 * @param rank the most members of an allowed set
 */
record Pairwise(Candidates candidates, double[] own, double penalty, int rank, boolean monotone)
    implements Refinable {

  /** A row of this many items takes as long as comparing one element with the members. */
  private static final int ITEMS_PER_LOOKUP = 512;

  @Override
  public int size() {
    return own.length;
  }

  @Override
  public Gains empty() {
    return new Growing();
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    return PairwisePool.of(
        new RowCache(candidates.space().restrictedTo(elements)),
        Elements.at(own, elements),
        penalty);
  }

  @Override
  public Tangent around(int[] set) {
    return new PairwiseTangent(this, set);
  }

  /**
   * A lazy algorithm may ask about a few elements or about all. So each is compared with the
   * members when asked for, until that has cost as much as comparing the new members with
   * everything.
   */
  private final class Growing implements Gains {
    private final Space space = candidates.space();
    private final Members members = new Members(space);
    private long[] sums = new long[0];
    private volatile int membersInSums;
    private long lookups;
    private double value;

    @Override
    public double gain(int element) {
      // Threads may lose counts to each other here, which changes only when the sums are made.
      if (membersInSums < members.size() && !catchUpAfter(1)) {
        return own[element] - penalty * Tiles.UNIT * members.similaritySum(element);
      }
      return members.size() == 0
          ? own[element]
          : own[element] - penalty * Tiles.UNIT * sums[space.slots()[element]];
    }

    @Override
    public void gains(int[] elements, int from, int to, double[] gains) {
      if (members.size() == 0) {
        for (int i = from; i < to; i++) {
          gains[i] = own[elements[i]];
        }
      } else if (membersInSums == members.size() || catchUpAfter(to - from)) {
        int[] slots = space.slots();
        for (int i = from; i < to; i++) {
          gains[i] = own[elements[i]] - penalty * Tiles.UNIT * sums[slots[elements[i]]];
        }
      } else {
        Gains.super.gains(elements, from, to, gains);
      }
    }

    @Override
    public boolean cheapInBulk() {
      return true;
    }

    @Override
    public void add(int element) {
      value += gain(element);
      members.add(element);
    }

    @Override
    public double value() {
      return value;
    }

    private boolean catchUpAfter(int moreLookups) {
      lookups += moreLookups;
      long behind = (long) members.size() - membersInSums;
      if (lookups * ITEMS_PER_LOOKUP < (behind + 2) * space.blocks().length * WIDTH) {
        return false;
      }
      catchUp();
      return true;
    }

    private synchronized void catchUp() {
      if (sums.length == 0) {
        sums = new long[space.blocks().length * WIDTH];
      }
      int[] recent = Arrays.copyOfRange(members.toArray(), membersInSums, members.size());
      Block[] queries =
          recent.length == 1 ? new Block[] {Members.query(space, recent[0])} : space.pack(recent);
      space.comparisons().addSums(queries, space.blocks(), 1, sums);
      lookups = 0;
      membersInSums = members.size();
    }
  }
}
