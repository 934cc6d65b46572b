package io.medley.solvers.advertising;

import io.medley.solvers.adaptive.AdaptiveObjective;
import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Objective;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Several products advertised through free samples. An element is a pair of a user and a product. A
 * user who has no sample of a product pays {@code valuation * sqrt(w)} for it, where {@code w} sums
 * the weights of the edges from those who have one. Valuations are indexed by element.
 */
public final class Campaign {
  private final Network network;
  private final int products;

  /** A campaign for the products {@code 0} to {@code products - 1}. */
  public Campaign(Network network, int products) {
    if (products < 1 || (long) products * network.users() > Integer.MAX_VALUE - 8) {
      throw new IllegalArgumentException(
          "products must be at least 1, with fewer than 2^31 pairs of user and product, not "
              + products);
    }
    this.network = network;
    this.products = products;
  }

  /** The number of elements. */
  public int size() {
    return products * network.users();
  }

  /** The element that stands for giving this user a sample of this product. */
  public int element(int user, int product) {
    return Objects.checkIndex(product, products) * network.users()
        + Objects.checkIndex(user, network.users());
  }

  /** The user of an element. */
  public int user(int element) {
    return element % network.users();
  }

  /** The product of an element. */
  public int product(int element) {
    return element / network.users();
  }

  /** At most so many samples for each user, and of each product: a 2-system. */
  public Constraint limits(int perUser, int perProduct) {
    return new SampleLimits(network.users(), products, perUser, perProduct);
  }

  /** The revenue with every valuation at its mean of 1. */
  public Objective expectedRevenue() {
    return new Revenue(network, meanValuations());
  }

  /** The revenue under these valuations, one for each element. */
  public Objective revenue(double[] valuations) {
    Revenue.checkValuations(valuations, size());
    return new Revenue(network, valuations.clone());
  }

  /**
   * The revenue when valuations count as 1 until they are seen. An element's state is the valuation
   * of its product by each of its user's {@link Network#neighbours}, in that order.
   */
  public AdaptiveObjective adaptiveRevenue() {
    return new AdaptiveRevenue(network, meanValuations());
  }

  /** Valuations from the Pareto II distribution with scale 1 and shape 2, whose mean is 1. */
  public double[] drawValuations(long seed) {
    return new SplittableRandom(seed).doubles(size()).map(u -> 1 / Math.sqrt(1 - u) - 1).toArray();
  }

  /** The state that choosing this element reveals under these valuations. */
  public double[] revealedBy(int element, double[] valuations) {
    return Arrays.stream(network.neighbours(user(element)))
        .mapToDouble(neighbour -> valuations[element(neighbour, product(element))])
        .toArray();
  }

  private double[] meanValuations() {
    double[] ones = new double[size()];
    Arrays.fill(ones, 1);
    return ones;
  }
}
