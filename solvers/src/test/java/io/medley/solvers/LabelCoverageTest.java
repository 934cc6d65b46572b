package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LabelCoverageTest {
  /** Sixty dramas with the best scores, then thirty comedies and ten horror films; no vectors. */
  private static Selector films() {
    Catalog catalog = new Catalog();
    // Beside many poor films, all hundred are good.
    IntStream.range(100, 300)
        .forEach(i -> catalog.put(CatalogItem.of("" + i, List.of("drama")).withScore(2.0)));
    for (int i = 0; i < 100; i++) {
      String label = i < 60 ? "drama" : i < 90 ? "comedy" : "horror";
      catalog.put(
          CatalogItem.of("" + i, List.of(label))
              .withScore(i < 60 ? 9 - 0.001 * i : 8.99 - 0.001 * i));
    }
    return Selector.of(catalog).objective(ObjectiveKind.LABEL_COVERAGE);
  }

  private static Map<String, Long> counts(Solution solution) {
    return solution.picks().stream()
        .collect(Collectors.groupingBy(pick -> pick.labels().get(0), Collectors.counting()));
  }

  @Test
  void aSharedSetTakesTheBestOfEachLabel() {
    Solution solution = films().size(6).select();

    assertThat(solution.ids()).containsExactlyInAnyOrder("0", "1", "60", "61", "90", "91");
    assertThat(solution.value()).isGreaterThan(0.99 * solution.upperBound());
    assertThat(counts(films().size(6).diversity(0).select())).containsOnlyKeys("drama");
  }

  @Test
  void aLabelWhoseItemsAreAllPoorIsCoveredOnlyAtFullDiversity() {
    Catalog catalog = new Catalog();
    for (int i = 0; i < 30; i++) {
      catalog.put(
          CatalogItem.of("" + i, List.of(i < 20 ? "drama" : "horror"))
              .withScore(i < 20 ? 500.0 : 3));
    }
    Selector selector = Selector.of(catalog).objective(ObjectiveKind.LABEL_COVERAGE).size(4);

    assertThat(counts(selector.select())).containsOnlyKeys("drama");
    assertThat(counts(selector.diversity(1).select())).isEqualTo(Map.of("drama", 2L, "horror", 2L));
  }

  @Test
  void aUsersSetFollowsTheirProportions() {
    Solution solution =
        films().forUser(Map.of("comedy", 14.0, "horror", 4.0, "drama", 2.0), false).select();

    assertThat(counts(solution)).isEqualTo(Map.of("comedy", 7L, "horror", 2L, "drama", 1L));
  }

  @Test
  void aCatalogueWithoutLabelsGetsAWarning() {
    Catalog catalog = Catalog.of(List.of(CatalogItem.of("a", List.of())));

    Solution solution =
        Selector.of(catalog).objective(ObjectiveKind.LABEL_COVERAGE).diversity(1).select();

    assertThat(solution.ids()).containsExactly("a");
    assertThat(solution.warnings()).singleElement().asString().contains("no candidate has a label");
  }
}
