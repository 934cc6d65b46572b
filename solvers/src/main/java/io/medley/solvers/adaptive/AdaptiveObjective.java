package io.medley.solvers.adaptive;

/**
 * A set function over the elements {@code 0} to {@code size() - 1} whose value also depends on
 * hidden states. An element's state, an array of numbers, is seen once the element is chosen.
 */
public interface AdaptiveObjective {

  /** The number of elements. */
  int size();

  /** A new belief with nothing chosen or seen, owned by the caller. */
  Belief prior();

  /**
   * Whether the function is non-negative, submodular under every realisation, and such that no
   * observation ever raises an expected gain. A policy has a guarantee only then.
   */
  boolean adaptiveSubmodular();

  /** What has been chosen and seen so far. Used by one thread. */
  interface Belief {

    /** The expected rise in value from choosing this element, which is not chosen yet. */
    double expectedGain(int element);

    /**
     * Chooses an element, and learns its state.
     *
     * @throws IllegalArgumentException if the state is impossible; the belief is then unchanged
     */
    void observe(int element, double[] state);

    /** The expected value of the chosen elements, given what has been seen. */
    double expectedValue();
  }
}
