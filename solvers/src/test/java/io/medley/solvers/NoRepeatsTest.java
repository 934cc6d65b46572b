package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class NoRepeatsTest {
  private static final List<ObjectiveKind> DIALLED =
      List.of(ObjectiveKind.BALANCED, ObjectiveKind.LOG_DET);

  /**
   * Stories with up to five copies each. The best scores go to the stories with most copies.
   *
   * @param offset shared by all vectors; at 4, every cosine is above 0.9
   * @param noise how far a copy is from its story, as a share of how far stories are apart
   */
  private static List<CatalogItem> stories(
      Random random, int count, int dimension, double offset, double noise) {
    List<CatalogItem> items = new ArrayList<>();
    for (int story = 0; story < count; story++) {
      double[] centre =
          DoubleStream.generate(() -> offset + random.nextGaussian()).limit(dimension).toArray();
      int copies = 1 + random.nextInt(5);
      for (int copy = 0; copy < copies; copy++) {
        float[] features = new float[dimension];
        for (int d = 0; d < dimension; d++) {
          features[d] = (float) (centre[d] + noise * random.nextGaussian());
        }
        CatalogItem item = CatalogItem.of(story + "-" + copy, List.of("s" + story % 7), features);
        items.add(item.withScore(copies + random.nextDouble()));
      }
    }
    return items;
  }

  private static long storiesIn(Solution solution) {
    return solution.ids().stream().map(id -> id.split("-", -1)[0]).distinct().count();
  }

  private static CatalogItem scored(String id, double score, float... features) {
    return CatalogItem.of(id, List.of(), features).withScore(score);
  }

  private static <T> T oneOf(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Property(tries = 120, seed = "1", shrinking = ShrinkingMode.OFF)
  void plantedCopiesAreChosenOnlyWhenNoOtherStoryIsLeft(@ForAll Random random) {
    int count = oneOf(random, List.of(6, 15, 60, 300));
    int dimension = oneOf(random, List.of(8, 32, 200));
    double offset = oneOf(random, List.of(0.0, 1.0, 4.0));
    double noise = oneOf(random, List.of(0.0, 0.03, 0.1));
    Similarity similarity =
        random.nextBoolean()
            ? Similarity.cosine()
            : Similarity.expDistance(oneOf(random, List.of(0.01, 0.2)));

    Solution solution =
        Selector.of(Catalog.of(stories(random, count, dimension, offset, noise)))
            .objective(oneOf(random, DIALLED))
            .similarity(similarity)
            .diversity(oneOf(random, List.of(0.25, 0.5, 1.0)))
            .select();

    assertThat(storiesIn(solution)).isEqualTo(Math.min(10, count));
    assertThat(solution.picks()).hasSize(Math.min(10, solution.catalogSize()));
    assertThat(solution.picks()).allMatch(pick -> pick.gain() > 0);
  }

  @Example
  void theBestStoriesAreFoundBehindHundredsOfCopies() {
    Random random = new Random(3);
    Catalog catalog = new Catalog();
    for (int story = 0; story < 4000; story++) {
      float[] features = new float[32];
      for (int d = 0; d < features.length; d++) {
        features[d] = (float) random.nextGaussian();
      }
      double score = story < 20 ? 100 - story : random.nextDouble();
      for (int copy = 0; copy < (story < 8 ? 300 : 1); copy++) {
        catalog.put(scored(story + "-" + copy, score, features));
      }
    }

    Solution solution = Selector.of(catalog).size(20).diversity(0.25).select();

    assertThat(storiesIn(solution)).isEqualTo(20);
    assertThat(solution.ids()).filteredOn(id -> id.matches("1?[0-9]-.*")).hasSizeGreaterThan(14);
  }

  @Example
  void withoutDiversityCopiesAreChosenByTheirScores() {
    Catalog catalog = Catalog.of(stories(new Random(1), 10, 8, 0, 0));

    assertThat(storiesIn(Selector.of(catalog).diversity(0).select())).isLessThan(5);
  }

  @Example
  void pairsThatAreNotCloseCostWhatTheFormulasSay() {
    List<CatalogItem> items =
        List.of(scored("a", 1, 1, 1, 0), scored("b", 2, 0, 1, 1), scored("c", 3, 1, 0, 1));
    Selector selector = Selector.of(Catalog.of(items)).diversity(1);

    assertThat(selector.select().value()).isCloseTo(3 - 1.5 / 6, within(1e-5));
    assertThat(selector.objective(ObjectiveKind.LOG_DET).select().value())
        .isCloseTo(Formulas.logDet(Similarity.cosine(), items), within(1e-5));
  }

  @Example
  void blankVectorsFillPlacesLastWithAWarning() {
    Catalog catalog =
        Catalog.of(
            List.of(
                scored("a", 9, 1, 1, 0),
                scored("b", 8.9, 0, 1, 1),
                scored("c", 8.8, 1, 0, 1),
                scored("d", 8.7, 1, 1, 1),
                scored("e", 5, 1, 0, 0),
                scored("f", 5, 0, 1, 0),
                scored("blank1", 7, 0, 0, 0),
                scored("blank2", 8, 0, 0, 0)));

    for (ObjectiveKind objective : DIALLED) {
      Selector selector = Selector.of(catalog).objective(objective);
      Solution four = selector.size(4).select();
      assertThat(four.ids()).containsExactlyInAnyOrder("a", "b", "c", "d");
      assertThat(four.warnings()).singleElement().asString().contains("blank", "'blank1'");
      assertThat(selector.size(7).select().ids())
          .hasSize(7)
          .endsWith("blank2")
          .doesNotContain("blank1");
      assertThat(selector.similarity(Similarity.expDistance(1)).size(8).select().ids())
          .endsWith("blank2", "blank1");
    }
  }

  @Example
  void aCatalogueWithoutVectorsGoesByScoreAndGetsNoWarning() {
    Solution solution =
        Selector.of(Catalog.of(List.of(scored("a", 1), scored("b", 3), scored("c", 2))))
            .size(2)
            .select();

    assertThat(solution.ids()).containsExactly("b", "c");
    assertThat(solution.warnings()).isEmpty();
  }

  @Example
  void everyAlgorithmAndObjectiveKeepsMaxSimilarity() {
    Catalog catalog = Catalog.of(stories(new Random(2), 200, 8, 1, 0.1));
    List<String> alike = Selector.of(catalog).diversity(0).select().ids();

    for (String algorithm : Algorithms.names()) {
      for (ObjectiveKind objective : ObjectiveKind.values()) {
        Solution solution =
            Selector.of(catalog)
                .algorithm(algorithm)
                .objective(objective)
                .diversity(0)
                .maxSimilarity(0.7)
                .refine(algorithm.equals("greedy"))
                .select();
        assertThat(solution.maxSimilarity()).isLessThanOrEqualTo(0.7);
        assertThat(solution.guarantee()).isNull();
      }
    }
    Solution held =
        Selector.of(catalog)
            .maxSimilarity(0.7)
            .previous(alike)
            .maxChanges(0)
            .atLeast("s3", 2)
            .select();
    assertThat(held.picks()).hasSize(10);
    assertThat(held.ids()).containsAnyElementsOf(alike);
    assertThat(held.maxSimilarity()).isLessThanOrEqualTo(0.7);
  }

  @Example
  void maxSimilarityIsNamedWhenItBlocks() {
    Catalog catalog = Catalog.of(List.of(scored("a", 2, 1, 0), scored("b", 1, 1, 0.1f)));
    Selector selector = Selector.of(catalog).size(2).maxSimilarity(0.9);

    assertThat(selector.select().shortfall())
        .isEqualTo("1 of 2 items: every other item is blocked by max-similarity 0.9");
    assertThatThrownBy(() -> selector.pin("a", "b").select())
        .hasMessage("pinned item 'b', with the pins before it, conflicts with max-similarity 0.9");
    assertThatThrownBy(() -> selector.maxSimilarity(1.5).select())
        .hasMessage("maxSimilarity must be from 0 to 1, not 1.5");
  }
}
