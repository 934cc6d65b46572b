package io.medley.solvers.adaptive;

import io.medley.solvers.adaptive.SavedPolicy.Step;
import io.medley.solvers.algorithm.Coin;
import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * AdaptRandomGreedy of Han et al. (2021), one step at a time: ask {@link #next}, act on that
 * element, tell {@link #observe} what came of it, and ask again. Used by one thread at a time.
 */
public final class AdaptRandomGreedy {
  private final AdaptiveObjective objective;
  private final Constraint constraint;
  private final Coin coin;
  private final AdaptiveObjective.Belief belief;
  private final Constraint.Room room;
  private final BitSet candidates = new BitSet();
  private final List<Step> steps = new ArrayList<>();
  private int pending = SavedPolicy.UNDECIDED;
  private long valueQueries;
  private long independenceQueries;

  private AdaptRandomGreedy(AdaptiveObjective objective, Constraint constraint, Coin coin) {
    if (!(coin.probability() > 0 && coin.probability() <= 1)) {
      throw new IllegalArgumentException(
          "keepProbability must be above 0 and at most 1, not " + coin.probability());
    }
    this.objective = objective;
    this.constraint = constraint;
    this.coin = coin;
    belief = objective.prior();
    room = constraint.empty();
    // A discarded pick changes nothing, so tossing every coin first gives the same choices
    // without ever asking for a loser's gain.
    for (int element = 0; element < objective.size(); element++) {
      candidates.set(element, coin.keeps(element));
    }
  }

  /**
   * Starts with the keep probability that has the best guarantee, {@code 1 / (1 + sqrt(k + 1))}.
   */
  public static AdaptRandomGreedy start(
      AdaptiveObjective objective, Constraint constraint, long seed) {
    return start(objective, constraint, seed, 1 / (1 + Math.sqrt(constraint.k() + 1.0)));
  }

  /** Starts with a keep probability above 0 and at most 1; at 1 this is adaptive greedy. */
  public static AdaptRandomGreedy start(
      AdaptiveObjective objective, Constraint constraint, long seed, double keepProbability) {
    return new AdaptRandomGreedy(objective, constraint, new Coin(seed, keepProbability));
  }

  /**
   * Carries on from {@link #save}, making the choices that the saved policy would have made.
   *
   * @throws IllegalArgumentException if the bytes are damaged, come from a newer release, or do not
   *     match this objective and constraint in size, k, rank, feasibility or expected value
   */
  public static AdaptRandomGreedy resume(
      AdaptiveObjective objective, Constraint constraint, byte[] saved) {
    SavedPolicy state = SavedPolicy.decode(saved);
    requireSame(state.size() == objective.size(), "it has " + state.size() + " elements");
    requireSame(
        state.k() == constraint.k() && state.rank() == constraint.rank(),
        "its constraint has k " + state.k() + " and rank " + state.rank());
    AdaptRandomGreedy policy = start(objective, constraint, state.seed(), state.keepProbability());
    for (Step step : state.steps()) {
      policy.restorePending(step.element());
      policy.observe(step.state());
    }
    if (state.pending() >= 0) {
      policy.restorePending(state.pending());
    }
    double value = state.expectedValue();
    requireSame(
        Math.abs(policy.expectedValue() - value) <= 1e-9 * Math.max(1, Math.abs(value)),
        "its choices were worth " + value + ", not " + policy.expectedValue());
    policy.pending = state.pending();
    policy.valueQueries = state.valueQueries();
    policy.independenceQueries = state.independenceQueries();
    return policy;
  }

  /** The element to choose now, or empty at the end. It stays the same until it is observed. */
  public OptionalInt next() {
    if (pending == SavedPolicy.UNDECIDED) {
      pending = steps.size() < constraint.rank() ? best() : SavedPolicy.FINISHED;
    }
    return pending == SavedPolicy.FINISHED ? OptionalInt.empty() : OptionalInt.of(pending);
  }

  /**
   * Reports the state of the element that {@link #next} gave.
   *
   * @throws IllegalStateException if no element is waiting for its state
   * @throws IllegalArgumentException if the objective refuses the state; it can be reported again
   */
  public void observe(double... state) {
    if (pending < 0) {
      throw new IllegalStateException("no element is waiting for its state; call next() first");
    }
    belief.observe(pending, state.clone());
    room.add(pending);
    candidates.clear(pending);
    steps.add(new Step(pending, state.clone()));
    pending = SavedPolicy.UNDECIDED;
  }

  /** The observed elements, in the order that they were chosen. */
  public int[] chosen() {
    return steps.stream().mapToInt(Step::element).toArray();
  }

  /** The expected value of {@link #chosen}, given what was observed. */
  public double expectedValue() {
    return belief.expectedValue();
  }

  /** Expected gains asked of the objective so far. */
  public long valueQueries() {
    return valueQueries;
  }

  /** Questions asked of the constraint so far. */
  public long independenceQueries() {
    return independenceQueries;
  }

  /**
   * The best policy's expected value is at most this many times this one's; null where the theorem
   * does not apply.
   */
  public @Nullable Double guarantee() {
    double p = coin.probability();
    double ratio = (p * constraint.k() + 1) / (p * (1 - p));
    return objective.adaptiveSubmodular() && Double.isFinite(ratio) ? ratio : null;
  }

  /** The whole state, for {@link #resume}. It may be taken at any point, also before observing. */
  public byte[] save() {
    return new SavedPolicy(
            objective.size(),
            constraint.k(),
            constraint.rank(),
            coin.seed(),
            coin.probability(),
            valueQueries,
            independenceQueries,
            expectedValue(),
            pending,
            steps)
        .encode();
  }

  /** Asks every gain afresh, since without adaptive submodularity an old gain bounds nothing. */
  private int best() {
    int best = SavedPolicy.FINISHED;
    double most = 0;
    for (int e = candidates.nextSetBit(0); e >= 0; e = candidates.nextSetBit(e + 1)) {
      Cancellation.check();
      independenceQueries++;
      if (room.fits(e)) {
        valueQueries++;
        double gain = belief.expectedGain(e);
        if (gain > most) {
          most = gain;
          best = e;
        }
      }
    }
    return best;
  }

  private void restorePending(int element) {
    requireSame(
        element >= 0 && candidates.get(element) && room.fits(element),
        "it chose element " + element + ", which is not allowed here");
    pending = element;
  }

  private static void requireSame(boolean holds, String difference) {
    if (!holds) {
      throw new IllegalArgumentException("the saved policy is for another problem: " + difference);
    }
  }
}
