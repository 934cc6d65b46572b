package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecommenderTest {
  private final LearnedCatalog catalog = new LearnedCatalog(20_000);

  @Test
  void theSetIsFilledFromFarDownTheRankingWhenLimitsFloorsOrABudgetNeedIt() {
    for (int i = 0; i < 600; i++) {
      String label = i < 590 ? "Near" : i < 598 ? "Far" : "Rare";
      catalog.put(
          CatalogItem.of("i" + i, List.of(label), 600 - i, i).withCost(i % 500 < 497 ? 9 : 1));
    }
    History history = likes("i0");

    assertThat(select(history, options(4).limit("Near", 2)).ids())
        .containsExactly("i1", "i2", "i590", "i591");
    assertThat(select(history, options(2).atLeast("Rare", 1)).ids()).containsExactly("i1", "i598");
    assertThat(select(history, options(3).budget(3.0)).ids())
        .containsExactly("i497", "i498", "i499");
    assertThat(select(history, options(2).only("Far").exclude("i590")).ids())
        .containsExactly("i591", "i592");
    assertThat(select(history, options(2).pin("i599")).ids()).containsExactly("i1", "i599");
  }

  @Test
  void labelCoverageFollowsTheHistoryAndMaxSimilarityLooksPastTheShortlist() {
    for (int i = 0; i < 600; i++) {
      boolean near = i < 590;
      catalog.put(
          CatalogItem.of("i" + i, List.of(near ? "Near" : "Far"), near ? 1 : 0, near ? 0 : 1));
    }
    Options.Builder coverage = options(8).diversity(0.5).objective(ObjectiveKind.LABEL_COVERAGE);

    assertThat(select(likes("i599", "i0", "i1", "i2"), coverage).picks())
        .hasSize(8)
        .filteredOn(pick -> pick.labels().contains("Far"))
        .hasSize(2);
    Solution apart = select(likes("i0"), options(2).limit("*", 1).maxSimilarity(0.5));
    assertThat(apart.picks()).hasSize(2);
    assertThat(apart.maxSimilarity()).isZero();
  }

  @Test
  void whatTheUserHasMetNeverAppearsNotEvenAsAPin() {
    Stream.of("a", "b", "c").forEach(id -> catalog.put(CatalogItem.of(id, List.of(), 1, 0)));

    Solution solution = select(likes("a", "b"), options(2).pin("a"));

    assertThat(solution.ids()).containsExactly("c");
    assertThat(solution.warnings()).isEmpty();
    assertThat(solution.shortfall()).contains("1 of 2", "have been met");
    assertThat(select(likes("a", "b", "c"), options(2)).ids()).isEmpty();
  }

  @Test
  void anEmptyCatalogueGivesAnEmptySet() {
    catalog.use(Model.EMPTY);

    assertThat(select(likes("a"), options(2)).shortfall()).contains("the catalogue is empty");
  }

  @Test
  void aDislikeAloneSteersAwayButLeavesTheScoresInCharge() {
    catalog.put(CatalogItem.of("hated", List.of(), 1, 0).withScore(5.0));
    catalog.put(CatalogItem.of("alike", List.of(), 1, 0).withScore(10.0));
    catalog.put(CatalogItem.of("other", List.of(), 0, 1).withScore(9.0));
    catalog.put(CatalogItem.of("opposite", List.of(), -1, 0).withScore(0.0));
    History history = History.of(List.of(new Reaction("hated", Reaction.Kind.DISLIKE, 0, 0)), 9);

    assertThat(select(history, options(1)).ids()).containsExactly("other");
  }

  @Test
  void aStabilityRuleHoldsToTheUsersLastSet() {
    for (int i = 0; i < 600; i++) {
      catalog.put(CatalogItem.of("i" + i, List.of(), 600 - i, i));
    }

    Solution next =
        catalog
            .recommender(options(3).maxChanges(1).build())
            .select(likes("i0"), List.of("i597", "i598", "i599"));

    assertThat(next.ids()).containsExactly("i1", "i597", "i598");
  }

  @Test
  void beforeAnyLearningLabelsStandInForFeatures() {
    for (int i = 0; i < 30; i++) {
      catalog.put(CatalogItem.of("i" + i, List.of("label" + i % 10)));
    }
    catalog.use(Model.EMPTY);

    assertThat(select(likes("i7"), options(2)).ids()).containsExactly("i17", "i27");
  }

  @Test
  void learningFindsTheCommunitiesWhateverTheOrderAndSurvivesStorage() {
    for (int i = 0; i < 200; i++) {
      catalog.put(CatalogItem.of("c" + i % 5 + "-" + i / 5, List.of()));
    }
    Model model = learn(communities(1));
    catalog.use(Model.fromBytes(model.toBytes()));

    assertThat(select(likes("c3-0", "c3-1"), options(10)).ids())
        .hasSize(10)
        .allMatch(id -> id.startsWith("c3-"));
    assertThat(learn(communities(1)).toBytes()).isEqualTo(model.toBytes());
    assertThat(Model.fromBytes(model.toBytes()).toBytes()).isEqualTo(model.toBytes());
    assertThat(learn(communities(2)).vector("c3-0")).isEqualTo(model.vector("c3-0"));
  }

  @Test
  void aSuppliedScoreIsKeptBesideLearnedFeatures() {
    catalog.put(CatalogItem.of("c0-0", List.of()).withScore(-7.0));
    catalog.use(learn(communities(1)));

    assertThat(catalog.snapshot().get("c0-0").score()).isEqualTo(-7);
    assertThat(catalog.snapshot().dimension()).isEqualTo(Model.DIMENSION);
  }

  @Test
  void learningStopsWhenItsThreadIsInterrupted() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> learn(communities(1))).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  /** The same likes for any seed, but at other times. */
  private static Map<String, History> communities(long seed) {
    Random random = new Random(0);
    Map<String, History> histories = new HashMap<>();
    for (int user = 0; user < 300; user++) {
      String community = "c" + user % 5 + "-";
      List<String> ids = new ArrayList<>();
      random.ints(0, 40).distinct().limit(10).forEach(i -> ids.add(community + i));
      Collections.shuffle(ids, new Random(seed));
      histories.put("u" + user, likes(ids.toArray(String[]::new)));
    }
    return histories;
  }

  private Model learn(Map<String, History> histories) {
    return Learner.learn(Interactions.of(histories), catalog.sent().snapshot());
  }

  private static History likes(String... ids) {
    List<Reaction> likes = new ArrayList<>();
    Stream.of(ids).forEach(id -> likes.add(new Reaction(id, Reaction.Kind.LIKE, 0, likes.size())));
    return History.of(likes, 100);
  }

  private static Options.Builder options(int size) {
    return Options.builder().size(size).diversity(0);
  }

  private Solution select(History history, Options.Builder options) {
    return catalog.recommender(options.build()).select(history, List.of());
  }
}
