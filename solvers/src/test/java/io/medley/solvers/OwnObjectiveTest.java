package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Objective;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class OwnObjectiveTest {
  /** The number of distinct labels, less a price times the members' costs. */
  private record DistinctLabels(List<CatalogItem> items, double price) implements Objective {
    @Override
    public int size() {
      return items.size();
    }

    @Override
    public boolean monotone() {
      return price == 0;
    }

    @Override
    public Gains empty() {
      return new Gains() {
        private final Set<String> seen = new HashSet<>();
        private final Set<Integer> members = new HashSet<>();
        private double value = 1;

        @Override
        public double gain(int element) {
          assertThat(members.contains(element)).as("asked about a member").isFalse();
          CatalogItem item = items.get(element);
          return item.labels().stream().filter(l -> !seen.contains(l)).count()
              - price * item.cost();
        }

        @Override
        public void add(int element) {
          value += gain(element);
          seen.addAll(items.get(element).labels());
          members.add(element);
        }

        @Override
        public double value() {
          return value;
        }
      };
    }
  }

  private static Selector selector() {
    return Selector.of(
        Catalog.of(
            List.of(
                CatalogItem.of("wide", List.of("a", "b", "c", "d")),
                CatalogItem.of("left", List.of("a", "b", "e")),
                CatalogItem.of("right", List.of("c", "d", "f")),
                CatalogItem.of("plain", List.of("a")))));
  }

  @Example
  void refinementLimitsAndPinsApply() {
    Selector selector = selector().maximize(items -> new DistinctLabels(items, 0)).size(2);

    assertThat(selector.algorithm("greedy").refine(false).select().ids()).contains("wide");
    assertThat(selector.refine(true).select().ids()).containsExactly("left", "right");
    assertThat(selector.pin("plain").limit("a", 1).select().ids())
        .containsExactly("right", "plain");
  }

  @Example
  void anObjectiveOfTheWrongSizeIsRefused() {
    Selector selector = selector().maximize(items -> new DistinctLabels(items.subList(0, 1), 0));

    assertThatThrownBy(selector::select)
        .hasMessage("the objective has 1 elements, but it was given 4 candidates");
  }

  @Property(tries = 400, seed = "1", shrinking = ShrinkingMode.OFF)
  void everyControlHoldsAndTheBoundIsNeverBelowTheOptimum(@ForAll Random random) {
    SmallCase small = SmallCase.withControls(random);
    Assume.that(!small.allowedSets().isEmpty());
    double price = random.nextInt(3) / 2.0;

    Solution solution =
        small.selector().maximize(items -> new DistinctLabels(items, price)).select();

    assertThat(small.allows(small.itemsOf(solution))).isTrue();
    assertThat(solution.value()).isCloseTo(valueOf(small.itemsOf(solution), price), within(1e-9));
    assertThat(small.allowedSets())
        .allMatch(set -> valueOf(set, price) <= solution.upperBound() + 1e-9);
  }

  private static double valueOf(List<CatalogItem> set, double price) {
    return new DistinctLabels(set, price).of(IntStream.range(0, set.size()).toArray()).value();
  }
}
