package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CoverMemo;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each catalogue item's similarity to its nearest member, added up, less the members' similarities
 * to each other over the catalogue's size. The second sum runs over ordered pairs, and includes
 * each member with itself.
 */
@Internal
public final class FacilityLocation implements Refinable {
  private static final int READ_AHEAD = 512;

  private final Candidates candidates;
  private final Coverage coverage;
  private final CoverMemo memo;
  private final PairwisePool redundancy;

  /** The objective on these candidates. */
  public FacilityLocation(Candidates candidates) {
    this.candidates = candidates;
    coverage = new Coverage(candidates);
    memo = candidates.coverMemo();
    Space space = candidates.space();
    double share = 1.0 / Math.max(1, candidates.catalogSize());
    double[] own = new double[space.size()];
    Arrays.setAll(own, element -> -share * space.self(element));
    RowCache bySlot = coverage.peerRows();
    redundancy =
        new PairwisePool(
            element -> Elements.at(bySlot.get(element), space.slots()),
            own,
            2 * share * Tiles.UNIT);
  }

  @Override
  public int size() {
    return candidates.size();
  }

  @Override
  public Gains empty() {
    return new Growing();
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    return new FacilityPool(coverage, elements, scale(), redundancy.restrictedTo(elements));
  }

  @Override
  public Tangent around(int[] set) {
    Growing grown = new Growing();
    for (int member : set) {
      grown.add(member);
    }
    long[] excesses = grown.excesses(Elements.all(size()));
    return new FacilityTangent(candidates, coverage, redundancy.own(), set, grown.cover, excesses);
  }

  @Override
  public boolean costly() {
    return true;
  }

  private double scale() {
    return candidates.audienceWeight() * Tiles.UNIT;
  }

  private final class Growing implements Gains {
    private final int[] cover = new int[coverage.width()];
    private final Gains penalty = redundancy.empty();
    private Coverage.ExcessMeter meter = coverage.against(cover);
    private int[] members = new int[0];
    private volatile long @Nullable [] answers;

    @Override
    public double gain(int element) {
      double[] gain = new double[1];
      gains(new int[] {element}, 0, 1, gain);
      return gain[0];
    }

    @Override
    public void gains(int[] elements, int from, int to, double[] gains) {
      long[] excesses = excesses(Arrays.copyOfRange(elements, from, to));
      penalty.gains(elements, from, to, gains);
      double scale = scale();
      for (int i = from; i < to; i++) {
        gains[i] += scale * excesses[i - from];
      }
    }

    @Override
    public int batchSize() {
      return READ_AHEAD;
    }

    @Override
    public void add(int element) {
      coverage.raise(cover, element);
      penalty.add(element);
      members = Arrays.copyOf(members, members.length + 1);
      members[members.length - 1] = element;
      answers = null;
      meter = coverage.against(cover);
    }

    @Override
    public double value() {
      return scale() * Coverage.total(cover) + penalty.value();
    }

    private long[] excesses(int[] elements) {
      int[] slots = candidates.space().slots();
      long[] known = answers();
      int[] unknown =
          IntStream.of(elements).filter(e -> known[slots[e]] == CoverMemo.UNKNOWN).toArray();
      long[] found = meter.excesses(unknown);
      for (int i = 0; i < unknown.length; i++) {
        known[slots[unknown[i]]] = found[i];
      }
      long[] excesses = new long[elements.length];
      Arrays.setAll(excesses, i -> known[slots[elements[i]]]);
      return excesses;
    }

    private long[] answers() {
      long[] known = answers;
      if (known == null) {
        // Against no members the answers are the catalogue's sums, which take half the comparisons;
        // but where rows are kept, the next step needs them all anyway.
        boolean fromSums = members.length == 0 && !coverage.keepsRows();
        known = fromSums ? coverage.sums() : memo.answersFor(candidates.space().slotsOf(members));
        answers = known;
      }
      return known;
    }
  }
}
