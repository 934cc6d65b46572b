package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.Solution.LimitUse;
import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ControlsTest {
  private final Catalog catalog =
      Catalog.of(
          List.of(
              film("a", 100, 0.5, "Drama"),
              film("b", 90, 0.1, "Drama"),
              film("c", 80, 0.2, "Drama", "Comedy"),
              film("d", 70, 0.3, "Comedy"),
              film("e", 69, 0.3, "Horror"),
              film("f", 0, 0.3, "Western")));

  private static CatalogItem film(String id, double score, double cost, String... labels) {
    return CatalogItem.of(id, List.of(labels), 1).withScore(score).withCost(cost);
  }

  private Selector top(int size) {
    return Selector.of(catalog).diversity(0).size(size);
  }

  private static void conflicts(Selector selector, String message) {
    assertThatThrownBy(selector::select).isInstanceOf(ConflictException.class).hasMessage(message);
  }

  @Test
  void pinsAndExclusionsHoldForEveryAlgorithm() {
    for (String algorithm : Algorithms.names()) {
      Solution solution = top(3).algorithm(algorithm).refine(false).pin("f").exclude("a").select();

      assertThat(solution.ids()).as(algorithm).contains("f").doesNotContain("a");
      assertThat(solution.guarantee()).isNull();
    }
  }

  @Test
  void aPinNeedsNoOnlyLabel() {
    assertThat(top(2).only("Comedy").pin("f").select().ids()).containsExactly("c", "f");
  }

  @Test
  void oneItemCanMeetTwoFloors() {
    Solution solution = top(1).atLeast("Drama", 1).atLeast("Comedy", 1).limit("Horror", 1).select();

    assertThat(solution.ids()).containsExactly("c");
    assertThat(solution.limitUse())
        .containsExactly(
            new LimitUse("Comedy", 1, null, 1),
            new LimitUse("Drama", 1, null, 1),
            new LimitUse("Horror", 0, 1, null));
  }

  @Test
  void aFloorThatTheCatalogueCannotFillIsAShortfall() {
    Solution solution = top(3).atLeast("Western", 2).select();

    assertThat(solution.ids()).containsExactly("a", "b", "f");
    assertThat(solution.shortfall()).startsWith("1 of at least 2 Western");
  }

  @Test
  void aBudgetGoesToSeveralCheapItemsAndForgivesDecimalRounding() {
    Solution solution = top(3).budget(0.3).select();

    assertThat(solution.ids()).containsExactly("b", "c");
    assertThat(solution.shortfall())
        .isEqualTo("2 of 3 items: every other item is blocked by budget 0.3");
    assertThat(solution.guarantee()).isNull();
  }

  @Test
  void contradictionsAreNamed() {
    conflicts(top(2).pin("a").exclude("a"), "item 'a' is both pinned and excluded");
    conflicts(top(1).pin("a", "b"), "2 pins do not fit in size 1");
    conflicts(
        top(5).atLeast("Drama", 3).limit("*", 2), "at-least Drama=3 conflicts with limit Drama=2");
    conflicts(top(2).atLeast("Drama", 3), "at-least Drama=3 conflicts with size 2");
    conflicts(top(2).pin("z"), "pinned item 'z' is not in the catalogue, or has expired");
    conflicts(
        top(3).pin("a", "b").limit("Drama", 1),
        "pinned item 'b', with the pins before it, conflicts with limit Drama=1");
    conflicts(top(3).pin("a").budget(0.4), "pinned item 'a' conflicts with budget 0.4");
    conflicts(
        top(1).pin("a").atLeast("Horror", 1),
        "no set was found that meets at-least Horror=1 together with the pins and size 1");
  }

  @Test
  void aLenientSelectorWarnsAndCarriesOn() {
    Solution solution = top(2).pin("late", "f").lenient().select();

    assertThat(solution.ids()).containsExactly("a", "f");
    assertThat(solution.warnings()).singleElement().asString().contains("'late'");
  }

  @Test
  void anItemIsGoneFromTheMomentThatItExpires() {
    Instant end = Instant.parse("2030-01-01T00:00:00Z");
    catalog.put(catalog.get("a").withExpiry(end));

    assertThat(top(1).at(end.minusMillis(1)).select().ids()).containsExactly("a");
    Solution after = top(1).previous(List.of("a")).maxChanges(0).at(end).select();
    assertThat(after.ids()).containsExactly("b");
    assertThat(after.catalogSize()).isEqualTo(5);
  }

  @Test
  void aSmallGainDoesNotReplaceTheSet() {
    List<String> previous = List.of("a", "b", "c", "e");

    assertThat(top(4).previous(previous).minGain(0.01).select().ids()).isEqualTo(previous);
    assertThat(top(4).previous(previous).minGain(0.001).select().ids()).contains("d");
  }

  @Test
  void limitedChangesReachTheBestSetOneAtATime() {
    Solution first = top(2).previous(List.of("e", "f")).maxChanges(1).select();
    Solution second = top(2).previous(first.ids()).maxChanges(1).select();

    assertThat(first.ids()).containsExactly("a", "e");
    assertThat(first.settled()).isFalse();
    assertThat(second.ids()).containsExactly("a", "b");
    assertThat(second.settled()).isTrue();
  }

  @Test
  void replacingADeletedMemberIsNoChange() {
    assertThat(top(2).previous(List.of("deleted", "f")).maxChanges(0).select().ids())
        .containsExactly("a", "f");
  }

  @Test
  void aPrefixLimitsEachOfThousandsOfLabels() {
    Random random = new Random(1);
    Catalog studios = new Catalog();
    for (int i = 0; i < 9000; i++) {
      float[] features = RandomItems.one(random, "x", 8).features();
      studios.put(
          CatalogItem.of("" + i, List.of("studio:" + i / 3, "all"), features)
              .withScore((double) i));
    }
    Solution solution =
        Selector.of(studios)
            .size(30)
            .diversity(0)
            .limit("studio:*", 1)
            .limit("studio:2999", 2)
            .select();

    assertThat(solution.ids()).hasSize(30).startsWith("8999", "8998", "8996", "8993");
    assertThat(solution.limitUse()).hasSize(29).allMatch(use -> use.used() == use.limit());
    assertThat(solution.value() / solution.upperBound()).isGreaterThan(0.999999);
    assertThat(solution.k()).isEqualTo(1);
  }

  @Test
  void valuesOutOfRangeAreNamed() {
    assertThatThrownBy(() -> top(0).select()).hasMessage("size must be from 1 to 100000, not 0");
    assertThatThrownBy(() -> top(1).diversity(Double.NaN).select())
        .hasMessageContaining("diversity");
    assertThatThrownBy(() -> top(1).limit("Drama", -1).select()).hasMessageContaining("Drama=-1");
    assertThatThrownBy(() -> top(1).budget(-1.0).select()).hasMessageContaining("budget");
    assertThatThrownBy(() -> top(1).atLeast("studio:*", 1).select())
        .hasMessageContaining("whole label");
  }
}
