package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.BitSet;

/** {@link FacilityLocation} on a pool of its elements, whose rows are kept. */
record FacilityPool(Coverage coverage, int[] elements, double scale, Exchangeable redundancy)
    implements Exchangeable {

  /** A member is best replaced by something like it, or by something that the set lacks. */
  private static final int RIVALS_OF_EACH_SORT = 8;

  @Override
  public int size() {
    return elements.length;
  }

  @Override
  public Exchanges empty() {
    return new Cover();
  }

  private final class Cover implements Exchanges {
    private final int[] cover = new int[coverage.width()];
    private final Exchanges penalty = redundancy.empty();
    private final BitSet members = new BitSet();

    @Override
    public double gain(int element) {
      return scale * Tiles.excess(coverage.rows().get(elements[element]), cover)
          + penalty.gain(element);
    }

    @Override
    public void gains(int[] some, int from, int to, double[] gains) {
      coverage.rows().load(Elements.at(elements, Arrays.copyOfRange(some, from, to)));
      Exchanges.super.gains(some, from, to, gains);
    }

    @Override
    public void add(int element) {
      members.set(element);
      penalty.add(element);
      coverage.raise(cover, elements[element]);
    }

    @Override
    public void remove(int element) {
      members.clear(element);
      penalty.remove(element);
      Arrays.fill(cover, 0);
      members.stream().forEach(member -> coverage.raise(cover, elements[member]));
    }

    @Override
    public double value() {
      return scale * Coverage.total(cover) + penalty.value();
    }

    @Override
    public int narrow(int removed, int[] rivals, int count) {
      Exchanges beside = redundancy.empty();
      beside.add(removed);
      double[] nearness = new double[count];
      Arrays.setAll(nearness, i -> -beside.gain(rivals[i]));
      int[] kept =
          Elements.union(
              Arrays.copyOf(rivals, Math.min(count, RIVALS_OF_EACH_SORT)),
              Elements.at(rivals, Top.of(nearness, RIVALS_OF_EACH_SORT)));
      System.arraycopy(kept, 0, rivals, 0, kept.length);
      return kept.length;
    }

    @Override
    public long gainCost() {
      return 64L + cover.length / 4;
    }
  }
}
