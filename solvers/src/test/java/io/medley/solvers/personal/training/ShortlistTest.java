package io.medley.solvers.personal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.personal.model.Vectors;
import org.junit.jupiter.api.Test;

class ShortlistTest {
  @Test
  void anItemThatWasSureToBeTakenIsNotPushedDownToMakeRoomForAnother() {
    int[] places = {0, 1, 2, 3, 4, 5};
    float[] gains = {1, 1, 0, 0, 0, 0};
    Example example = Example.of(0, places, new float[0][], gains, new double[] {1, 1});
    Shortlist list = new Shortlist(example, new double[] {3, 0, 0, 0, 0, 0}, places);
    float[] slopes = new float[places.length];

    list.derivatives(0, new double[places.length], slopes, new float[places.length]);

    assertThat(slopes[0]).isBetween(slopes[1] / 4, 0f);
    assertThat(slopes[2]).isPositive();
    assertThat(Vectors.sum(slopes)).isCloseTo(0, within(0.1));
  }
}
