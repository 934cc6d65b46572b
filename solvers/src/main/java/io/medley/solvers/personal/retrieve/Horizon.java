package io.medley.solvers.personal.retrieve;

import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Profile.Met;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** How far back in a history a signal looks, and how quickly older items fade. */
final class Horizon {
  /** The most items of a history that pairs and labels are looked up for. */
  static final int LONGEST = 100;

  static final Horizon LAST = new Horizon(1, age -> 1);
  static final Horizon SHORT = new Horizon(10, age -> StrictMath.pow(0.6, age));
  static final Horizon MEDIUM = new Horizon(30, age -> 1.0 / (1 + age));
  static final Horizon LONG = new Horizon(LONGEST, age -> 1 / (1 + age / 20.0));

  private final double[] shareOfAge;

  private Horizon(int length, IntToDoubleFunction share) {
    shareOfAge = IntStream.range(0, length).mapToDouble(share).toArray();
  }

  /** A weight for each of the profile's newest items. Without their signs, they add up to 1. */
  float[] weights(Profile profile) {
    List<Met> met = profile.items();
    float[] weights = new float[Math.min(LONGEST, met.size())];
    double total = 0;
    for (int i = 0; i < weights.length && met.get(i).age() < shareOfAge.length; i++) {
      weights[i] = (float) (met.get(i).weight() * shareOfAge[met.get(i).age()]);
      total += Math.abs(weights[i]);
    }
    for (int i = 0; i < weights.length && total > 0; i++) {
      weights[i] = (float) (weights[i] / total);
    }
    return weights;
  }
}
