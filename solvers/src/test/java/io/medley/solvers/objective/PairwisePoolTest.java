package io.medley.solvers.objective;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Options;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.similarity.Tiles;
import org.junit.jupiter.api.Test;

class PairwisePoolTest {

  @Test
  void sumsStayExactForTheLargestSet() {
    int[] row = {Tiles.ONE, Tiles.ONE - 1};
    Exchanges set = new PairwisePool(element -> row, new double[2], Tiles.UNIT).empty();
    for (int member = 0; member < Options.MAX_SIZE; member++) {
      set.add(0);
    }
    assertThat(set.gain(0)).isEqualTo(-Options.MAX_SIZE);
    assertThat(set.gain(1)).isEqualTo(-Options.MAX_SIZE * (1 - Tiles.UNIT));

    for (int member = 0; member < Options.MAX_SIZE; member++) {
      set.remove(0);
    }
    assertThat(set.gain(1)).isZero();
  }
}
