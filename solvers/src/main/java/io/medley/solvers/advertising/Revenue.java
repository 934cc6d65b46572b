package io.medley.solvers.advertising;

import io.medley.solvers.objective.Objective;

/** A campaign's revenue under fixed valuations. A gain or an addition costs one user's edges. */
record Revenue(Network network, double[] valuations) implements Objective {

  static void checkValuations(double[] valuations, int expected) {
    if (valuations.length != expected) {
      throw new IllegalArgumentException(
          valuations.length + " valuations were given, but " + expected + " are needed");
    }
    for (double valuation : valuations) {
      if (!(valuation >= 0 && Double.isFinite(valuation))) {
        throw new IllegalArgumentException(
            "a valuation must be a finite number, 0 or more, not " + valuation);
      }
    }
  }

  @Override
  public int size() {
    return valuations.length;
  }

  @Override
  public Gains empty() {
    return new Gains() {
      private final double[] influence = new double[valuations.length];
      private final boolean[] seeded = new boolean[valuations.length];
      private double value;

      @Override
      public double gain(int element) {
        int user = element % network.users();
        double gain = 0;
        for (int edge = network.starts[user]; edge < network.starts[user + 1]; edge++) {
          int buyer = element - user + network.targets[edge];
          if (!seeded[buyer]) {
            double before = influence[buyer];
            gain +=
                valuations[buyer] * (Math.sqrt(before + network.weights[edge]) - Math.sqrt(before));
          }
        }
        return gain - valuations[element] * Math.sqrt(influence[element]);
      }

      @Override
      public void add(int element) {
        value += gain(element);
        seeded[element] = true;
        int user = element % network.users();
        for (int edge = network.starts[user]; edge < network.starts[user + 1]; edge++) {
          influence[element - user + network.targets[edge]] += network.weights[edge];
        }
      }

      @Override
      public double value() {
        return value;
      }
    };
  }
}
