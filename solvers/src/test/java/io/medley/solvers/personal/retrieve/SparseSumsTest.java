package io.medley.solvers.personal.retrieve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseSumsTest {
  @ParameterizedTest
  @ValueSource(ints = {5_000, 1_000_000})
  void theSumsAreThoseOfAPlainArrayInSmallAndLargeCatalogues(int size) {
    Random random = new Random(size);
    SparseSums sums = new SparseSums(size, 100 * 128, 2);
    float[] plain = new float[size];
    for (int row = 0; row < 100; row++) {
      int[] items = random.ints(128, 0, 5_000).map(i -> i * (size / 5_000)).toArray();
      float[] amounts = new float[items.length];
      for (int i = 0; i < items.length; i++) {
        amounts[i] = random.nextFloat();
        plain[items[i]] += 0.5f * amounts[i];
      }
      sums.add(items, items.length, 1, 0.5f, amounts);
      sums.addToSame(0, -0.5f, amounts);
    }

    assertThat(
            IntStream.range(0, size)
                .filter(
                    item -> sums.get(item, 0) != -plain[item] || sums.get(item, 1) != plain[item]))
        .isEmpty();
  }
}
