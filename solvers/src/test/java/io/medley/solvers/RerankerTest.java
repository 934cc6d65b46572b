package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RerankerTest {
  @Property(tries = 60, seed = "1")
  void everyRuleHoldsThoughTheItemsThatMeetItAreFarDownTheList(@ForAll Random random) {
    int count = 100 + random.nextInt(900);
    List<CatalogItem> items = new ArrayList<>();
    for (int rank = 0; rank < count; rank++) {
      String label = rank < count / 2 ? "common" : rank % 20 == 0 ? "rare" : "label" + rank % 7;
      items.add(item(rank, label, noise(random, 1)));
    }
    Collections.shuffle(items, random);
    String pin = "r" + (count - 1);
    Options options =
        Options.builder()
            .limit("*", 3)
            .atLeast("rare", 2)
            .pin(pin)
            .exclude("r0")
            .diversity(random.nextDouble())
            .build();

    Solution set = Reranker.rerank(items, options);

    assertThat(set.ids()).hasSize(10).contains(pin).doesNotContain("r0");
    assertThat(set.limitUse()).allMatch(use -> use.used() <= 3);
    assertThat(set.picks()).filteredOn(pick -> pick.labels().contains("rare")).hasSizeBetween(2, 3);
    assertThat(set.warnings()).isEmpty();
  }

  @Property(tries = 20, seed = "1")
  void aShortListGetsTheSetOfASelector(@ForAll Random random) {
    List<CatalogItem> items = results(random, 1 + random.nextInt(100));
    Options options = Options.builder().limit("*", 4).diversity(random.nextDouble()).build();

    Solution set = Reranker.rerank(items, options);

    assertThat(set.picks())
        .isEqualTo(Selector.of(Catalog.of(items)).options(options).select().picks());
    assertThat(set.exact()).isTrue();
  }

  @Test
  void theOrderOfALongListPlaysNoPartEvenAmongEqualScores() {
    Random random = new Random(1);
    List<CatalogItem> items = results(random, 600);
    Solution set = Reranker.rerank(items, Options.builder().build());
    Collections.shuffle(items, random);

    assertThat(set.exact()).isFalse();
    assertThat(Reranker.rerank(items, Options.builder().build()).picks()).isEqualTo(set.picks());
  }

  @Test
  void whenTheBestAreCopiesOfOneStoryItLooksFurtherDown() {
    Random random = new Random(1);
    float[] story = noise(random, 1);
    List<CatalogItem> items = new ArrayList<>();
    for (int rank = 0; rank < 1_000; rank++) {
      float[] vector = noise(random, rank < 100 ? 0.02f : 1);
      for (int d = 0; d < vector.length && rank < 100; d++) {
        vector[d] += story[d];
      }
      items.add(item(rank, "news", vector));
    }

    List<Integer> ranks =
        Reranker.rerank(items, Options.builder().build()).ids().stream()
            .map(id -> Integer.valueOf(id.substring(1)))
            .toList();

    assertThat(ranks).hasSize(10).allMatch(rank -> rank < 200);
    assertThat(ranks).filteredOn(rank -> rank < 100).hasSize(1);
  }

  @Test
  void atDiversityZeroItGivesTheBestAndSaysThatItSawAShortlist() {
    Random random = new Random(1);
    List<CatalogItem> items =
        IntStream.range(0, 500).mapToObj(rank -> item(rank, "a", noise(random, 1))).toList();
    Options plain = Options.builder().size(3).diversity(0).build();

    Solution set = Reranker.rerank(items, plain);

    assertThat(set.ids()).containsExactly("r0", "r1", "r2");
    assertThat(set.exact()).isFalse();
    assertThat(set.catalogSize()).isEqualTo(500);
    assertThat(Reranker.rerank(items.subList(0, 30), plain).exact()).isTrue();
    assertThat(Reranker.rerank(List.of(), plain).ids()).isEmpty();
  }

  @Test
  void aLongListsExpiredItemsAreNeverChosenEvenAsPins() {
    List<CatalogItem> items = results(new Random(1), 400);
    items.replaceAll(item -> item.score() == 0 ? item.withExpiry(Instant.EPOCH) : item);

    Solution free = Reranker.rerank(items, Options.builder().build());
    Solution pinned = Reranker.rerank(items, Options.builder().pin("r0").build());

    assertThat(free.exact()).isFalse();
    assertThat(free.ids()).hasSize(10).allMatch(id -> Integer.parseInt(id.substring(1)) >= 20);
    assertThat(pinned.ids()).doesNotContain("r0");
    assertThat(pinned.warnings()).singleElement().asString().contains("expired");
  }

  @Test
  void figuresThatAreReadLaterDescribeTheVectorsAsTheyWereGiven() {
    List<CatalogItem> items = results(new Random(1), 400);
    Options options = Options.builder().limit("*", 4).build();
    Solution readAtOnce = Reranker.rerank(items, options).measured();
    Solution readLater = Reranker.rerank(items, options);

    items.forEach(item -> Arrays.fill(item.features(), 1));

    assertThat(readLater.maxSimilarity()).isEqualTo(readAtOnce.maxSimilarity()).isLessThan(0.5);
    assertThat(readLater.upperBound()).isEqualTo(readAtOnce.upperBound());
    assertThat(readLater.value()).isBetween(readLater.baseline(), readLater.upperBound());
  }

  @Test
  void itemsThatDoNotGoTogetherAreRefusedByField() {
    CatalogItem first = item(0, "a", new float[2]);

    assertRefused("score", first.withScore(null));
    assertRefused("features", first, item(1, "a", new float[3]));
    assertRefused("id", first, first);
  }

  private static void assertRefused(String field, CatalogItem... items) {
    assertThatThrownBy(() -> Reranker.rerank(List.of(items), Options.builder().build()))
        .isInstanceOfSatisfying(
            InvalidValueException.class, e -> assertThat(e.field()).isEqualTo(field));
  }

  private static List<CatalogItem> results(Random random, int count) {
    List<CatalogItem> items = new ArrayList<>();
    for (int rank = 0; rank < count; rank++) {
      items.add(item(rank, "label" + rank % 5, noise(random, 1)).withScore((double) -(rank / 20)));
    }
    return items;
  }

  private static CatalogItem item(int rank, String label, float[] vector) {
    return CatalogItem.of("r" + rank, List.of(label), vector).withScore(-Math.sqrt(rank));
  }

  private static float[] noise(Random random, float scale) {
    float[] vector = new float[192];
    for (int d = 0; d < vector.length; d++) {
      vector[d] = scale * (float) random.nextGaussian();
    }
    return vector;
  }
}
