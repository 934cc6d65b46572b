package io.medley.solvers.constraint;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.RandomItems;
import io.medley.solvers.catalog.CatalogItem;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class QuotasTest {
  private static final List<List<String>> LABELS =
      List.of(
          List.of("a", "b", "c"), List.of("a", "b"), List.of("a", "c"), List.of("a"), List.of());

  private static int k(Map<String, Integer> limits, int size) {
    return Quotas.of(LABELS, new LabelLimits(limits), size).k();
  }

  @Test
  void onlyLimitsThatCanBindCountTowardsK() {
    assertThat(k(Map.of("*", 1), 3)).isEqualTo(3);
    assertThat(k(Map.of("*", 2), 3)).as("b and c have two elements each").isEqualTo(1);
    assertThat(k(Map.of("*", 1), 1)).as("the size binds first").isEqualTo(1);
    assertThat(k(Map.of("*", 1, "c", 0), 3)).as("barred elements do not count").isEqualTo(1);
    assertThat(k(Map.of(), 3)).isEqualTo(1);
  }

  @Test
  void aLabelsOwnLimitWinsAndThenTheLongestPrefix() {
    LabelLimits limits =
        new LabelLimits(Map.of("*", 1, "studio:*", 2, "studio:A*", 3, "studio:Ace", 4));

    assertThat(List.of("x", "studio:B", "studio:Ax", "studio:Ace"))
        .map(limits::limitOf)
        .containsExactly(1, 2, 3, 4);
    assertThat(new LabelLimits(Map.of("studio:*", 2)).limitOf("Drama")).isNull();
  }

  @Property(tries = 200, seed = "1")
  void noMaximalSetIsMoreThanKTimesAnother(@ForAll Random random) {
    List<List<String>> labels =
        RandomItems.of(random, 8, 0).stream().map(CatalogItem::labels).toList();
    Quotas quotas =
        Quotas.of(
            labels, new LabelLimits(Map.of("*", 1, "a", random.nextInt(3))), 1 + random.nextInt(6));
    int[] group = IntStream.range(0, 8).filter(e -> random.nextInt(4) > 0).toArray();
    IntSummaryStatistics sizes = new IntSummaryStatistics();
    for (int first = 0; first < 1 << group.length; first++) {
      sizes.accept(maximalSize(quotas, group, first));
    }

    assertThat(sizes.getMax()).isLessThanOrEqualTo(quotas.k() * sizes.getMin());
  }

  /** Offers the elements in the mask, and then the rest. */
  private static int maximalSize(Quotas quotas, int[] group, int mask) {
    Constraint.Room room = quotas.empty();
    int size = 0;
    for (int i = 0; i < 2 * group.length; i++) {
      int at = i % group.length;
      if (((mask >> at & 1) == 1) == (i < group.length) && room.fits(group[at])) {
        room.add(group[at]);
        size++;
      }
    }
    return size;
  }
}
