package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class RelevanceFirstTest {
  private static final List<ObjectiveKind> DIALLED =
      List.of(ObjectiveKind.BALANCED, ObjectiveKind.LOG_DET, ObjectiveKind.LABEL_COVERAGE);

  /** The good items resemble each other, and the poor ones lie all over, so variety wants those. */
  @Property(tries = 150, seed = "1")
  void poorItemsOnlyFillWhatTheGoodOnesLeaveAndTheBestOfThemFirst(@ForAll Random random) {
    int good = 1 + random.nextInt(25);
    int all = good + 20 + random.nextInt(900);
    double unit = Math.pow(10, random.nextInt(9) - 4);
    Catalog catalog = new Catalog();
    for (int i = 0; i < all; i++) {
      float[] features = gaussian(random, 48);
      features[0] += i < good ? 6 : 0;
      double score = i < good ? 2_000 + random.nextInt(500) : 2 - (double) i / all;
      catalog.put(
          CatalogItem.of("" + i, List.of("l" + (i < good ? 0 : i % 9)), features)
              .withScore(unit * score));
    }

    Solution set = Selector.of(catalog).objective(DIALLED.get(random.nextInt(3))).select();

    assertThat(set.ids()).hasSize(10).allMatch(id -> Integer.parseInt(id) < Math.max(10, good));
  }

  @Property(tries = 30, seed = "2")
  void aHeavyTailGivesVariedItemsFromItsHead(@ForAll Random random) {
    List<CatalogItem> posts = new ArrayList<>();
    double exponent = 0.8 + random.nextDouble();
    for (int rank = 1; rank <= 1_500; rank++) {
      float[] features = gaussian(random, 12);
      features[0] += 2;
      posts.add(
          CatalogItem.of("" + rank, List.of(), features)
              .withScore(Math.floor(1e7 / Math.pow(rank, exponent))));
    }
    Selector selector = Selector.of(Catalog.of(posts));

    Solution set = selector.select();

    assertThat(set.ids()).contains("1").allMatch(id -> Integer.parseInt(id) <= 60);
    assertThat(set.meanSimilarity()).isLessThan(selector.diversity(0).select().meanSimilarity());
  }

  @Example
  void copiesOfOneHugeStoryDoNotMakeAllOthersPoor() {
    Random random = new Random(1);
    Catalog catalog = new Catalog();
    float[] viral = gaussian(random, 16);
    for (int i = 0; i < 300; i++) {
      catalog.put(
          CatalogItem.of("" + i, List.of(), i < 15 ? viral : gaussian(random, 16))
              .withScore(i < 15 ? 1e6 : 5_000.0 - i));
    }

    assertThat(Selector.of(catalog).select().ids())
        .hasSize(10)
        .filteredOn(id -> Integer.parseInt(id) < 15)
        .hasSize(1);
  }

  @Example
  void aNearDuplicateOfAGoodItemComesBeforeADeadOne() {
    Catalog catalog = new Catalog();
    for (int i = 0; i < 12; i++) {
      catalog.put(
          CatalogItem.of("" + i, List.of(), i < 4 ? 1 : 0, i < 4 ? 0 : 1, i < 8 ? 0 : i)
              .withScore(i < 4 ? 30.0 : 1e-5));
    }

    assertThat(Selector.of(catalog).size(4).select().ids())
        .containsExactlyInAnyOrder("0", "1", "2", "3");
  }

  @Example
  void equallyPoorItemsFillWithVarietyAndNotByTheirIds() {
    Random random = new Random(1);
    Catalog catalog = new Catalog();
    for (int i = 0; i < 400; i++) {
      float[] features = gaussian(random, 20);
      features[i / 20] += 8;
      catalog.put(
          CatalogItem.of("" + i, List.of("shelf" + i / 20), features)
              .withScore(i < 2 ? 9.0 : null));
    }

    Solution set = Selector.of(catalog).select();

    assertThat(set.ids()).startsWith("0", "1");
    assertThat(set.picks().stream().map(Solution.Pick::labels).distinct()).hasSizeGreaterThan(7);
  }

  @Example
  void aFullSetComesBeforeAGoodItemThatTakesEveryLabel() {
    Catalog catalog = new Catalog();
    catalog.put(CatalogItem.of("hit", List.of("a", "b", "c"), 1, 1, 1).withScore(900.0));
    catalog.put(CatalogItem.of("a", List.of("a"), 1, 0, 0).withScore(3.0));
    catalog.put(CatalogItem.of("b", List.of("b"), 0, 1, 0).withScore(2.0));
    catalog.put(CatalogItem.of("c", List.of("c"), 0, 0, 1).withScore(1.0));

    assertThat(Selector.of(catalog).size(3).limit("*", 1).select().ids())
        .containsExactly("a", "b", "c");
  }

  @Example
  void deadItemsDoNotTakeTheRoomOfAGoodOne() {
    Catalog catalog = new Catalog();
    catalog.put(CatalogItem.of("hit", List.of("a", "b"), 1, 1).withScore(900.0));
    catalog.put(CatalogItem.of("a", List.of("a"), 1, 0).withScore(0.01));
    catalog.put(CatalogItem.of("b", List.of("b"), 0, 1).withScore(0.0));

    assertThat(Selector.of(catalog).size(2).limit("*", 1).select().ids()).containsExactly("hit");
  }

  @Example
  void aBlankItemWithAGoodScoreComesBeforePoorOnes() {
    Random random = new Random(1);
    Catalog catalog = new Catalog();
    for (int i = 0; i < 300; i++) {
      catalog.put(
          CatalogItem.of("" + i, List.of(), i < 8 ? new float[16] : gaussian(random, 16))
              .withScore(i < 10 ? 1e5 - i : i));
    }

    assertThat(Selector.of(catalog).select().ids()).allMatch(id -> Integer.parseInt(id) < 10);
  }

  private static float[] gaussian(Random random, int dimension) {
    float[] vector = new float[dimension];
    for (int i = 0; i < dimension; i++) {
      vector[i] = (float) random.nextGaussian();
    }
    return vector;
  }
}
