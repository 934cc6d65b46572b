package io.medley.solvers.refinement;

import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.Exchanges;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Local search within a pool: takes one member out, and adds the best elements that then fit, as
 * many as gain. A member with three labels can so make way for three with one each.
 */
final class ExchangeSearch {
  private static final long WORK_LIMIT = 40_000_000;

  /** A smaller rise, as a share of the value, may be rounding. */
  private static final double NOISE = 1e-11;

  private final int[] pool;
  private final BitSet pins;
  private final Exchanges set;
  private final Tally tally;
  private final WorkCounter work = new WorkCounter();

  /** Positions in the pool, as are all elements below. */
  private final BitSet members = new BitSet();

  private final int[] positions;
  private final int[] replacements;
  private final double[] gains;

  private ExchangeSearch(Exchangeable objective, int[] pool, Quotas quotas, BitSet pins) {
    this.pool = pool;
    this.pins = pins;
    set = objective.empty();
    tally = quotas.empty();
    positions = Elements.all(pool.length);
    replacements = new int[pool.length];
    gains = new double[pool.length];
  }

  /** Improves an allowed set of the pool's elements, given the objective restricted to the pool. */
  static ValuedSet improve(
      Exchangeable objective, int[] pool, Quotas quotas, BitSet pins, int[] start) {
    ExchangeSearch search = new ExchangeSearch(objective, pool, quotas, pins);
    BitSet wanted = Elements.setOf(start);
    for (int position = 0; position < pool.length; position++) {
      if (wanted.get(pool[position])) {
        search.add(position);
      }
    }
    search.run();
    return new ValuedSet(Elements.at(pool, Elements.of(search.members)), search.set.value());
  }

  private void run() {
    for (boolean improved = true; improved && work.spent() < WORK_LIMIT; ) {
      improved = !fill(-1).isEmpty();
      for (int member : Elements.of(members)) {
        if (!pins.get(pool[member]) && work.spent() < WORK_LIMIT) {
          improved |= exchange(member);
        }
      }
    }
  }

  private boolean exchange(int member) {
    if (tally.atSize() && set.cheapInBulk() && lacksStandIn(member)) {
      return false;
    }
    double before = set.value();
    remove(member);
    List<Integer> added = fill(member);
    if (tally.missing() == 0 && set.value() > before + NOISE * Math.abs(before)) {
      return true;
    }
    added.forEach(this::remove);
    add(member);
    return false;
  }

  /** Most members of a full set have no better stand-in, which shows without trying the best. */
  private boolean lacksStandIn(int member) {
    work.spend((pool.length + members.cardinality()) * set.gainCost());
    tally.remove(pool[member]);
    boolean lacks =
        tally.missing() == 0
            && set.bestInPlaceOf(member, pool.length, rival -> eligible(rival, member, false)) < 0;
    tally.add(pool[member]);
    return lacks;
  }

  /** Adds the best elements but the removed one while they gain, or are needed for a floor. */
  private List<Integer> fill(int removed) {
    List<Integer> added = new ArrayList<>();
    for (int next = bestAddition(removed); next >= 0; next = bestAddition(removed)) {
      add(next);
      added.add(next);
    }
    return added;
  }

  private int bestAddition(int removed) {
    if (tally.atSize() || work.spent() > 2 * WORK_LIMIT) {
      return -1;
    }
    boolean needed = tally.missing() > 0;
    double least = needed ? Double.NEGATIVE_INFINITY : 0;
    return set.cheapInBulk()
        ? bestByGain(removed, needed, least)
        : bestOfEligible(removed, needed, least);
  }

  /**
   * Where a gain costs less than a look at the limits, only new leaders are held to them. Such a
   * gain is read from an array, so asking for a member's does no harm; it is never used.
   */
  private int bestByGain(int removed, boolean needed, double toBeat) {
    work.spend(pool.length * set.gainCost());
    int best = -1;
    double most = toBeat;
    set.gains(positions, 0, pool.length, gains);
    for (int position = 0; position < pool.length; position++) {
      if (gains[position] > most && eligible(position, removed, needed)) {
        most = gains[position];
        best = position;
      }
    }
    return best;
  }

  private int bestOfEligible(int removed, boolean needed, double toBeat) {
    int count = 0;
    for (int position = 0; position < pool.length; position++) {
      if (eligible(position, removed, needed)) {
        replacements[count++] = position;
      }
    }
    count = removed < 0 ? count : set.narrow(removed, replacements, count);
    work.spend(4L * pool.length + count * set.gainCost());
    set.gains(replacements, 0, count, gains);
    int best = -1;
    double most = toBeat;
    for (int i = 0; i < count; i++) {
      if (gains[i] > most) {
        most = gains[i];
        best = replacements[i];
      }
    }
    return best;
  }

  private boolean eligible(int position, int removed, boolean needed) {
    return position != removed
        && tally.fits(pool[position])
        && !members.get(position)
        && (!needed || tally.helps(pool[position]) > 0);
  }

  private void add(int position) {
    set.add(position);
    tally.add(pool[position]);
    members.set(position);
  }

  private void remove(int position) {
    work.spend(members.cardinality() * set.gainCost());
    set.remove(position);
    tally.remove(pool[position]);
    members.clear(position);
  }
}
