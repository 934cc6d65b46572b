package io.medley.trees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.personal.model.Forest;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LightGbmTest {
  private static final int ROWS = 2_000;
  private static final List<String> NAMES = List.of("a", "b");

  private final float[] rows = new float[2 * ROWS];

  /** What LightGBM itself predicted before it grew the last tree. */
  private double[] lastPredictions;

  LightGbmTest() {
    Random random = new Random(1);
    for (int i = 0; i < rows.length; i++) {
      rows[i] = random.nextInt(41) / 10f - 2;
    }
  }

  @Test
  void storedTreesPredictWhatLightGbmDoesAndAreTheSameEachTime() {
    List<Forest.Tree> trees = fit(false);
    Forest allButLast = new Forest(NAMES, trees.subList(0, trees.size() - 1));

    assertThat(allButLast.predict(rows, ROWS)).containsExactly(lastPredictions, within(1e-5));
    assertThat(fit(false)).usingRecursiveComparison().isEqualTo(trees);
  }

  @Test
  void moreOfARisingColumnNeverLowersThePrediction() {
    float[] lowThenHigh = {-1.5f, 0, 0, 0};

    double[] free = new Forest(NAMES, fit(false)).predict(lowThenHigh, 2);
    assertThat(free[0]).isGreaterThan(free[1]);
    assertThat(new Forest(NAMES, fit(true)).predict(lowThenHigh, 2)).isSorted();
  }

  /** Least squares towards a² + b. */
  private List<Forest.Tree> fit(boolean firstRises) {
    return new LightGbm()
        .fit(
            rows,
            new boolean[] {firstRises, false},
            (predictions, slopes, curvatures) -> {
              lastPredictions = predictions.clone();
              Arrays.fill(curvatures, 1);
              for (int row = 0; row < ROWS; row++) {
                float a = rows[2 * row];
                slopes[row] = (float) predictions[row] - (a * a + rows[2 * row + 1]);
              }
            });
  }
}
