package io.medley.solvers.advertising;

import io.medley.solvers.adaptive.AdaptiveObjective;
import io.medley.solvers.objective.Objective;
import java.util.BitSet;

/** A campaign's revenue when a sample reveals what the user's neighbours would pay. */
final class AdaptiveRevenue implements AdaptiveObjective {
  private final Network network;
  private final Network reversed;
  private final double[] means;

  AdaptiveRevenue(Network network, double[] means) {
    this.network = network;
    this.reversed = network.reversed();
    this.means = means;
  }

  @Override
  public int size() {
    return means.length;
  }

  /** Learning that a buyer pays well raises the gain of everyone else who influences that buyer. */
  @Override
  public boolean adaptiveSubmodular() {
    return false;
  }

  @Override
  public Belief prior() {
    return new Seen();
  }

  private final class Seen implements Belief {
    private final double[] valuations = means.clone();

    /** Reads the valuations live. One changes only while its user has no influence to pay for. */
    private final Objective.Gains seeds = new Revenue(network, valuations).empty();

    private final BitSet revealed = new BitSet();
    private final double[] gains = new double[means.length];
    private final boolean[] fresh = new boolean[means.length];

    @Override
    public double expectedGain(int element) {
      if (!fresh[element]) {
        gains[element] = seeds.gain(element);
        fresh[element] = true;
      }
      return gains[element];
    }

    @Override
    public void observe(int element, double[] state) {
      int user = element % network.users();
      int first = element - user;
      int[] neighbours = network.neighbours(user);
      Revenue.checkValuations(state, neighbours.length);
      for (int i = 0; i < state.length; i++) {
        int buyer = first + neighbours[i];
        if (revealed.get(buyer) && valuations[buyer] != state[i]) {
          throw new IllegalArgumentException(
              "the valuation of user %s was seen to be %s, and cannot now be %s"
                  .formatted(neighbours[i], valuations[buyer], state[i]));
        }
      }
      for (int i = 0; i < state.length; i++) {
        valuations[first + neighbours[i]] = state[i];
        revealed.set(first + neighbours[i]);
        forgetGainsThrough(neighbours[i], first);
      }
      forgetGainsThrough(user, first);
      seeds.add(element);
    }

    @Override
    public double expectedValue() {
      return seeds.value();
    }

    /** A change in what a user pays alters their own gain, and that of all who influence them. */
    private void forgetGainsThrough(int user, int first) {
      fresh[first + user] = false;
      for (int edge = reversed.starts[user]; edge < reversed.starts[user + 1]; edge++) {
        fresh[first + reversed.targets[edge]] = false;
      }
    }
  }
}
