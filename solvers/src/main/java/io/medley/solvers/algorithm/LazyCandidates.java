package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Top;
import io.medley.solvers.threads.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * Candidates under their last known gains: one list of the paper's Choose. The best is within a
 * slack of the true best.
 */
final class LazyCandidates implements CandidateList {
  /** After this share of the positions has failed in a row, one sweep is likely to be quicker. */
  private static final int POSITIONS_PER_FAILURE = 64;

  /** A sweep's batches start small, since each brings the stop forward and spares later ones. */
  private static final int FIRST_SWEEP_BATCH = 8;

  private static final int LARGEST_SWEEP_BATCH = 512;

  private static final int SAMPLE_STEP = 8;

  private final Oracles oracles;
  private final GrowingSet set;
  private final int[] elements;
  private final GainQueue queue;
  private final double slack;
  private final int mostUpdates;

  /** The size of the set when each weight was worked out. */
  private final int[] freshAt;

  private final int[] updates;
  private final @Nullable ReadAhead ahead;
  private final int patience;

  /** The positions that the latest sweep looked at, and their new gains; made by the first. */
  private int[] swept = {};

  private double[] sweptGains = {};

  private int best = NONE;

  /**
   * Starts a new set. A re-evaluated element is taken if it kept {@code 1 / (1 + epsilon)} of its
   * weight; after {@code mostUpdates} larger falls it is too small to matter, and is dropped.
   */
  LazyCandidates(
      Oracles oracles, Singletons singletons, GainQueue queue, double epsilon, int mostUpdates) {
    this.oracles = oracles;
    this.set = oracles.newSet();
    this.elements = singletons.elements();
    this.queue = queue;
    this.slack = 1 + epsilon;
    this.mostUpdates = mostUpdates;
    this.freshAt = new int[elements.length];
    this.updates = new int[elements.length];
    this.ahead = set.uncountedGains().batchSize() > 1 ? new ReadAhead(set, elements) : null;
    this.patience =
        set.uncountedGains().cheapInBulk()
            ? Math.max(FIRST_SWEEP_BATCH, elements.length / POSITIONS_PER_FAILURE)
            : Integer.MAX_VALUE;
  }

  /** Starts a new set whose every pick is exactly the best. */
  static LazyCandidates exact(Oracles oracles, Singletons singletons) {
    return new LazyCandidates(
        oracles, singletons, new GainQueue(singletons.gains()), 0, Integer.MAX_VALUE);
  }

  @Override
  public GrowingSet set() {
    return set;
  }

  @Override
  public int best() {
    for (int failures = 0; best == NONE && !set.full() && queue.top() != NONE; failures++) {
      Cancellation.check();
      int top = queue.top();
      if (freshAt[top] == set.size()) {
        best = top;
      } else if (failures > patience) {
        best = sweep();
      } else if (refresh(top)) {
        best = top;
      }
    }
    return best;
  }

  @Override
  public double bestGain() {
    return queue.weight(best);
  }

  @Override
  public void takeBest() {
    set.add(elements[best]);
    retire(best);
  }

  @Override
  public void retire(int position) {
    queue.remove(position);
    if (best == position) {
      best = NONE;
    }
  }

  /** Brings a weight up to date, and says whether it fell little enough to take at once. */
  private boolean refresh(int position) {
    double gain = set.fits(elements[position]) ? gainOf(position) : GainQueue.ABSENT;
    boolean closeEnough = closeEnough(position, gain);
    queue.set(position, update(position, gain));
    return closeEnough;
  }

  /** With no slack, the queue decides even for an unchanged gain, so that ties keep their order. */
  private boolean closeEnough(int position, double gain) {
    return slack > 1 && gain * slack >= queue.weight(position);
  }

  private boolean stays(int position, double gain) {
    return gain > 0 && updates[position] < mostUpdates;
  }

  /** Notes that a position was re-evaluated, and returns its new weight. */
  private double update(int position, double gain) {
    double weight = closeEnough(position, gain) || stays(position, gain) ? gain : GainQueue.ABSENT;
    freshAt[position] = set.size();
    updates[position] += closeEnough(position, gain) ? 0 : 1;
    return weight;
  }

  /**
   * Reaches, in linear time, the state that refreshing the top again and again would reach, and
   * returns the position at which that would stop. Only the queries up to there are counted.
   */
  private int sweep() {
    Stop stop = new Stop();
    int seen = evaluateUpTo(stop);
    int asked = 0;
    int fitting = 0;
    for (int i = 0; i < seen; i++) {
      int position = swept[i];
      if (stop.isNotBefore(position, queue.weight(position))) {
        asked++;
        fitting += sweptGains[position] == GainQueue.ABSENT ? 0 : 1;
        queue.setUnordered(position, update(position, sweptGains[position]));
      }
    }
    oracles.count(fitting, asked);
    queue.replay();
    return stop.position;
  }

  /**
   * Works out the gains of the stale positions before the stop, which they may bring forward, and
   * returns how many it looked at.
   */
  private int evaluateUpTo(Stop stop) {
    if (swept.length == 0) {
      swept = new int[elements.length];
      sweptGains = new double[elements.length];
    }
    Constraint.Room room = set.uncountedRoom();
    int size = set.size();
    int[] positions = new int[Math.min(LARGEST_SWEEP_BATCH, elements.length)];
    int[] batch = new int[positions.length];
    double[] gains = new double[positions.length];
    int seen = 0;
    int next = 0;
    for (int most = FIRST_SWEEP_BATCH;
        next < elements.length;
        most = Math.min(2 * most, LARGEST_SWEEP_BATCH)) {
      Cancellation.check();
      int count = 0;
      for (; next < elements.length && count < most; next = queue.next(next + 1, stop.weight)) {
        if (freshAt[next] == size) {
          stop.offer(next, queue.weight(next));
        } else if (stop.isNotBefore(next, queue.weight(next))) {
          swept[seen++] = next;
          sweptGains[next] = GainQueue.ABSENT;
          if (room.fits(elements[next])) {
            positions[count] = next;
            batch[count++] = elements[next];
          }
        }
      }
      set.uncountedGains().gains(batch, 0, count, gains);
      for (int i = 0; i < count; i++) {
        sweptGains[positions[i]] = gains[i];
        offer(stop, positions[i], gains[i]);
      }
    }
    return seen;
  }

  private void offer(Stop stop, int position, double gain) {
    if (closeEnough(position, gain)) {
      stop.offer(position, queue.weight(position));
    } else if (stays(position, gain)) {
      stop.offer(position, Math.min(gain, queue.weight(position)));
    }
  }

  private double gainOf(int position) {
    if (ahead == null) {
      return set.gain(elements[position]);
    }
    if (!ahead.knows(position)) {
      ahead.start();
      if (ahead.wanted() < elements.length / POSITIONS_PER_FAILURE) {
        includeNextInLine(ahead);
      } else {
        includeRoughlyNext(ahead);
      }
      ahead.finish();
    }
    oracles.count(1, 0);
    return ahead.gain(position);
  }

  /** Includes the top, and those after it up to the first that is fresh; drops what cannot fit. */
  private void includeNextInLine(ReadAhead batch) {
    int[] positions = new int[batch.wanted()];
    double[] weights = new double[positions.length];
    int count = 0;
    for (int top = queue.top();
        batch.wantsMore() && top != NONE && freshAt[top] != set.size();
        top = queue.top()) {
      if (count == 0 || set.uncountedRoom().fits(elements[top])) {
        batch.include(top);
        positions[count] = top;
        weights[count++] = queue.weight(top);
      } else {
        oracles.count(0, 1);
      }
      queue.remove(top);
    }
    for (int i = 0; i < count; i++) {
      queue.set(positions[i], weights[i]);
    }
  }

  /**
   * Includes the top and others of high weight, by a scan: popping a long batch would cost more.
   */
  private void includeRoughlyNext(ReadAhead batch) {
    Top sample = new Top(batch.wanted() / SAMPLE_STEP + 1, GainQueue.ABSENT);
    for (int position = 0; position < elements.length; position += SAMPLE_STEP) {
      if (!batch.knows(position)) {
        sample.offer(position, queue.weight(position));
      }
    }
    int[] highest = sample.drain();
    double least = highest.length == 0 ? 0 : queue.weight(highest[highest.length * 3 / 4]);
    int top = queue.top();
    batch.include(top);
    for (int next = queue.next(0, least);
        next < elements.length && batch.wantsMore();
        next = queue.next(next + 1, least)) {
      if (next != top
          && freshAt[next] != set.size()
          && !batch.knows(next)
          && set.uncountedRoom().fits(elements[next])) {
        batch.include(next);
      }
    }
  }

  /** The earliest place in the queue's order at which a position would be accepted. */
  private static final class Stop {
    private int position = NONE;
    private double weight = GainQueue.ABSENT;

    boolean isNotBefore(int other, double otherWeight) {
      return otherWeight > weight || (otherWeight == weight && other <= position);
    }

    void offer(int other, double otherWeight) {
      if (isNotBefore(other, otherWeight)) {
        position = other;
        weight = otherWeight;
      }
    }
  }
}
