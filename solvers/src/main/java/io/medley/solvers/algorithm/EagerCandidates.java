package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import io.medley.solvers.threads.Cancellation;

/** Candidates whose gains are all asked again each time that their set grows. */
final class EagerCandidates implements CandidateList {
  private final GrowingSet set;
  private final int[] elements;
  private final GainQueue queue;
  private int freshAt;

  EagerCandidates(Oracles oracles, Singletons singletons) {
    set = oracles.newSet();
    elements = singletons.elements();
    queue = new GainQueue(singletons.gains());
  }

  @Override
  public GrowingSet set() {
    return set;
  }

  @Override
  public int best() {
    if (set.full()) {
      return NONE;
    }
    Cancellation.check();
    if (freshAt != set.size()) {
      refresh();
    }
    return queue.top() != NONE && bestGain() > 0 ? queue.top() : NONE;
  }

  @Override
  public double bestGain() {
    return queue.weight(queue.top());
  }

  @Override
  public void takeBest() {
    int best = queue.top();
    set.add(elements[best]);
    retire(best);
  }

  @Override
  public void retire(int position) {
    queue.remove(position);
  }

  private void refresh() {
    int[] positions = new int[elements.length];
    int[] batch = new int[elements.length];
    int count = 0;
    for (int position = 0; position < elements.length; position++) {
      if (queue.weight(position) != GainQueue.ABSENT && set.fits(elements[position])) {
        positions[count] = position;
        batch[count++] = elements[position];
      } else {
        queue.setUnordered(position, GainQueue.ABSENT);
      }
    }
    double[] gains = set.gains(batch, count);
    for (int i = 0; i < count; i++) {
      queue.setUnordered(positions[i], gains[i]);
    }
    queue.replay();
    freshAt = set.size();
  }
}
