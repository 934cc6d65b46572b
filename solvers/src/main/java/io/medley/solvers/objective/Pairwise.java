package io.medley.solvers.objective;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.PairCost;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The form that graph cut and balanced share: each member's own worth, less a cost for each
 * unordered pair of members.
 *
 * @param pool the same function on the shortlist, or on all if there is none; may be null
 * @param rank the most members of an allowed set
 */
record Pairwise(
    Candidates candidates,
    @Nullable PairwisePool pool,
    int[] shortlist,
    double[] own,
    PairCost cost,
    int rank,
    boolean monotone)
    implements Refinable {

  /** A row of this many items takes as long as comparing one element with the members. */
  private static final int ITEMS_PER_LOOKUP = 512;

  @Override
  public int size() {
    return own.length;
  }

  @Override
  public Gains empty() {
    return pool != null && shortlist.length == 0 ? pool.empty() : new Growing();
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    if (pool != null && shortlist.length == 0) {
      return pool.restrictedTo(elements);
    } else if (pool != null && Arrays.equals(elements, shortlist)) {
      return pool;
    }
    return PairwisePool.of(
        SimilarityMatrix.of(candidates.space().at(elements)), Elements.at(own, elements), cost);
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
    private final double unit = cost.unit();
    private long[] sums = new long[0];
    private volatile int membersInSums;
    private long lookups;
    private double value;

    @Override
    public double gain(int element) {
      // Threads may lose counts to each other here, which changes only when the sums are made.
      if (membersInSums < members.size() && !catchUpAfter(1)) {
        return own[element] - unit * members.costSum(element, cost);
      }
      return members.size() == 0
          ? own[element]
          : own[element] - unit * sums[space.slots()[element]];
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
          gains[i] = own[elements[i]] - unit * sums[slots[elements[i]]];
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
      space.comparisons().addCosts(queries, space.blocks(), cost, sums);
      lookups = 0;
      membersInSums = members.size();
    }
  }
}
