package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.rank.Strategy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sets from a catalogue that is too large to scan. Item i is near topic i % 40, and says so. */
class LargeCatalogTest {
  private static final int ITEMS = 36_000;
  private static final int TOPICS = 40;

  private final Random random = new Random(1);
  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final float[][] topics = new float[TOPICS][];
  private final History user = likes(0, 40, 80);

  @Test
  void theIndexGivesTheScansCandidatesAndSeesEachChangeAtOnce() {
    fill(16);
    Recommender first = recommender(Options.builder().build());
    List<String> top = first.top(user, 100);
    List<String> scanned = first.withoutIndex().top(user, 100);
    assertThat(top.stream().filter(scanned::contains).count()).isGreaterThanOrEqualTo(95);

    top.forEach(catalog::remove);
    catalog.put(CatalogItem.of("new", List.of("topic0"), first.items().get("i80").features()));

    assertThat(catalog.recommender(Options.builder().build()).top(user, 100))
        .contains("new")
        .doesNotContainAnyElementsOf(top);
  }

  @ParameterizedTest(name = "{0} features")
  @ValueSource(ints = {16, 0})
  void filtersLimitsAndFloorsAreMetFarFromTheUsersTaste(int dimension) {
    fill(dimension);
    Recommender any = recommender(Options.builder().build());

    Solution rare = any.with(Options.builder().only("rare").build()).select(user, List.of());
    Solution spread = any.with(Options.builder().limit("*", 1).build()).select(user, List.of());
    Solution floor = any.with(Options.builder().atLeast("rare", 3).build()).select(user, List.of());

    assertThat(rare.picks()).hasSize(10).allMatch(pick -> pick.labels().contains("rare"));
    assertThat(spread.picks()).hasSize(10);
    assertThat(spread.picks().stream().flatMap(pick -> pick.labels().stream()))
        .doesNotHaveDuplicates();
    assertThat(floor.picks())
        .hasSize(10)
        .filteredOn(pick -> pick.labels().contains("rare"))
        .hasSizeGreaterThanOrEqualTo(3);
  }

  @Test
  void usersOfOneFilterEachMissTheirOwnItemsAlone() {
    fill(16);
    String[] aSixth =
        IntStream.range(0, TOPICS / 6).mapToObj(topic -> "topic" + topic).toArray(String[]::new);
    Recommender filtered = recommender(Options.builder().only(aSixth).build());

    assertThat(filtered.top(likes(0, 40), ITEMS / TOPICS))
        .contains("i80")
        .doesNotContain("i0", "i40");
    assertThat(filtered.top(likes(80, 120), ITEMS / TOPICS))
        .contains("i0", "i40")
        .doesNotContain("i80");
  }

  @Test
  void labelCoverageGetsCandidatesOfTheUsersLesserTastes() {
    fill(16);
    Options options =
        Options.builder().objective(ObjectiveKind.LABEL_COVERAGE).diversity(1).build();

    Solution set = recommender(options).select(likes(1, 41, 0, 40, 80, 120, 160, 200), List.of());

    assertThat(set.picks().stream().flatMap(pick -> pick.labels().stream()))
        .contains("topic0", "topic1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"factors", "pairs"})
  void behaviourFindsItemsAmongTheMany(String source) {
    fill(0);
    Map<String, History> histories = new HashMap<>();
    for (int other = 0; other < 10; other++) {
      histories.put("a" + other, likes(0, 40, 80, 35_001));
      histories.put("b" + other, likes(7, 8, 9, 35_002));
    }
    catalog.use(Learner.learn(Interactions.of(histories), catalog.sent().snapshot()));

    Recommender alone = catalog.recommender(Options.builder().build(), Strategy.named(source));

    assertThat(alone.top(user, 1)).containsExactly("i35001");
  }

  @Test
  void withNothingToRankByTheBestScoresLeadAndEveryRuleHolds() {
    fill(16);
    for (CatalogItem item : catalog.sent().snapshot().items()) {
      catalog.put(item.withScore(Double.valueOf(item.id().substring(1))));
    }
    Options options =
        Options.builder().limit("*", 2).without("topic39").atLeast("rare", 1).pin("i3").build();
    Recommender recommender = catalog.recommender(options);

    Solution first = recommender.recommend(Request.EMPTY);
    Solution second = recommender.recommend(Request.EMPTY.after(first.ids()));

    assertThat(first.ids()).hasSize(10).contains("i3").doesNotContainAnyElementsOf(second.ids());
    assertThat(first.picks())
        .anyMatch(pick -> pick.labels().contains("rare"))
        .noneMatch(pick -> pick.labels().contains("topic39") || pick.because() != null)
        .filteredOn(pick -> Integer.parseInt(pick.id().substring(1)) >= ITEMS - 200)
        .hasSize(8);
    assertThat(second.ids()).hasSize(10);
    assertThat(first.exact()).isFalse();
    assertThat(first.catalogSize()).isEqualTo(ITEMS);

    catalog.put(catalog.sent().get("i3").withExpiry(Instant.EPOCH));
    assertThat(catalog.recommender(options).recommend(Request.EMPTY).ids()).doesNotContain("i3");
  }

  @Test
  void withNothingToRankByAndNoScoresTheSetIsVariedWhateverTheOrderOfArrival() {
    fill(16);
    Recommender recommender = catalog.recommender(Options.builder().build());
    Solution set = recommender.recommend(Request.EMPTY);
    set.ids().forEach(catalog::remove);
    Solution without = catalog.recommender(Options.builder().build()).recommend(Request.EMPTY);
    set.ids().forEach(id -> catalog.put(recommender.items().get(id)));

    assertThat(set.picks().stream().map(pick -> pick.labels().get(0)))
        .hasSize(10)
        .doesNotHaveDuplicates();
    assertThat(without.ids()).hasSize(10).doesNotContainAnyElementsOf(set.ids());
    assertThat(catalog.recommender(Options.builder().build()).recommend(Request.EMPTY).picks())
        .isEqualTo(set.picks());
  }

  @Test
  void withNothingToRankByAndNoScoresPopularItemsLead() {
    fill(16);
    catalog.use(
        Learner.learn(
            Interactions.of(Map.of("a", likes(35_001, 35_002), "b", likes(35_001, 35_002))),
            catalog.sent().snapshot()));

    assertThat(catalog.recommender(Options.builder().build()).recommend(Request.EMPTY).ids())
        .hasSize(10)
        .contains("i35001", "i35002");
  }

  private Recommender recommender(Options options) {
    Recommender recommender = catalog.recommender(options);
    recommender.awaitIndex();
    return recommender;
  }

  private void fill(int dimension) {
    for (int i = 0; i < ITEMS; i++) {
      float[] features = i < TOPICS ? new float[dimension] : topics[i % TOPICS].clone();
      for (int d = 0; d < dimension; d++) {
        features[d] += (float) random.nextGaussian() * (i < TOPICS ? 1 : 0.3f);
      }
      topics[i % TOPICS] = i < TOPICS ? features : topics[i % TOPICS];
      String topic = "topic" + i % TOPICS;
      List<String> labels = i % 1_000 == 7 ? List.of(topic, "rare") : List.of(topic);
      catalog.put(CatalogItem.of("i" + i, labels, features));
    }
    catalog.use(Model.EMPTY);
  }

  private static History likes(int... items) {
    List<Reaction> likes = new ArrayList<>();
    IntStream.of(items)
        .forEach(i -> likes.add(new Reaction("i" + i, Reaction.Kind.LIKE, 0, 1 + likes.size())));
    return History.of(likes, History.DEFAULT_LIMIT);
  }
}
