package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Because;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** With {@code like} or a query, that decides which items qualify; and every reason is true. */
class SubjectTest {
  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final Random random = new Random(1);

  @Test
  void aUsersTasteOrdersTheRelatedItemsAndBringsInNoOther() {
    shop();
    Request request = Request.EMPTY.like(List.of("guitar0")).user(likes("shoe0", "shoe1", "shoe2"));

    Solution set = recommend(request);

    assertThat(set.ids()).hasSize(4).allMatch(id -> id.startsWith("guitar"));
    assertThat(set.shortfall()).isEqualTo("4 of 10 items: no other item is related to the request");
    assertThat(set.picks()).allMatch(pick -> pick.because().items().equals(List.of("guitar0")));
    assertThat(set.hasMore()).isFalse();
  }

  @Test
  void tasteDecidesBetweenEquallyRelatedItems() {
    for (String id :
        List.of(
            "cartoon-a",
            "cartoon-b",
            "cartoon-c",
            "western-a",
            "western-b",
            "horror-a",
            "horror-b")) {
      catalog.put(CatalogItem.of(id, List.of(id.split("-"))));
    }
    learn(Map.of("other", likes("horror-a")));
    Request like = Request.EMPTY.like(List.of("cartoon-c"));

    assertThat(recommend(like.user(likes("western-a"))).ids())
        .containsExactly("cartoon-a", "cartoon-b");
    assertThat(recommend(like.user(likes("western-b"))).ids())
        .containsExactly("cartoon-b", "cartoon-a");
  }

  @Test
  void whatEverybodyHasMetIsNotRelatedToAnything() {
    catalog.put(CatalogItem.of("blockbuster", List.of()));
    Map<String, History> histories = new HashMap<>();
    for (int user = 0; user < 200; user++) {
      List<String> met = new ArrayList<>(List.of("blockbuster"));
      for (int i = 0; i < 4; i++) {
        catalog.put(CatalogItem.of(user % 10 + "-" + i, List.of()));
        met.add(user % 10 + "-" + i);
      }
      Collections.shuffle(met, random);
      histories.put("u" + user, likes(met.toArray(String[]::new)));
    }
    learn(histories);

    assertThat(recommend(Request.EMPTY.like(List.of("3-0"))).ids())
        .containsExactlyInAnyOrder("3-1", "3-2", "3-3");
  }

  @Test
  void aMixedBasketGetsItemsForEachOfItsParts() {
    List<String> kinds = List.of("guitar", "sofa", "tool", "shoe", "book", "lamp");
    for (int i = 0; i < 180; i++) {
      float[] features = new float[32];
      for (int d = 0; d < features.length; d++) {
        features[d] = (float) ((0.08 + 0.02 * (i % 6)) * random.nextGaussian());
      }
      features[i % 6] += 1;
      catalog.put(CatalogItem.of(kinds.get(i % 6) + i / 6, List.of(kinds.get(i % 6)), features));
    }

    Solution set = recommend(Request.EMPTY.like(List.of("tool0", "sofa0", "guitar0")));

    assertThat(set.picks().stream().map(pick -> pick.labels().get(0)))
        .hasSize(10)
        .containsOnly("guitar", "sofa", "tool");
  }

  @Test
  void anUnknownItemHasNothingRelatedToIt() {
    shop();

    assertThat(recommend(Request.EMPTY.like(List.of("gone"))).ids()).isEmpty();
  }

  @Test
  void aSearchFindsWhatTheUserHasMetAndGivesNoOtherReason() {
    shop();
    float[] guitar = catalog.sent().get("guitar0").features();

    Solution set = recommend(Request.EMPTY.query(guitar).user(likes("guitar0", "shoe1")));

    assertThat(set.ids()).hasSize(5).startsWith("guitar0");
    assertThat(set.picks())
        .allMatch(pick -> pick.because().equals(new Because("query", List.of())));
    assertThat(recommend(Request.EMPTY.query(guitar).after(set.ids())).ids()).isEmpty();
  }

  @Test
  void givenCandidatesMayBeWhatTheUserHasMetAndNoneIsSaidToBeLikeAnUnlikeItem() {
    shop();
    List<Request.Candidate> found =
        Stream.of("shoe0", "shoe1", "guitar0").map(id -> new Request.Candidate(id, null)).toList();

    Solution set = recommend(Request.EMPTY.among(found).user(likes("shoe0")));

    assertThat(set.picks())
        .extracting(pick -> pick.id() + " " + pick.because().items())
        .containsExactlyInAnyOrder("shoe0 []", "shoe1 [shoe0]", "guitar0 []");
  }

  @Test
  void underExpDistanceNearMeansNearForAnItemAndForAUser() {
    catalog.put(CatalogItem.of("start", List.of(), 2, 2));
    catalog.put(CatalogItem.of("near", List.of(), 1, 3));
    catalog.put(CatalogItem.of("far", List.of(), 50, 50));
    Recommender byDistance =
        catalog.recommender(
            Options.builder().size(1).similarity(Similarity.expDistance(0.2)).build());

    assertThat(byDistance.recommend(Request.EMPTY.like(List.of("start"))).ids())
        .containsExactly("near");
    assertThat(byDistance.select(likes("start"), List.of()).ids()).containsExactly("near");
  }

  @Test
  void copiesOfALikedItemComeBeforeAnythingLikeADislikedOne() {
    for (int i = 0; i < 12; i++) {
      catalog.put(CatalogItem.of("comedy" + i, List.of(), 1, 0));
      catalog.put(CatalogItem.of("horror" + i, List.of(), 0, 1));
    }
    History history =
        History.of(
            List.of(
                new Reaction("comedy0", Reaction.Kind.LIKE, 0, 1),
                new Reaction("horror0", Reaction.Kind.DISLIKE, 0, 2)),
            100);

    assertThat(recommend(Request.EMPTY.user(history)).ids())
        .hasSize(10)
        .allMatch(id -> id.startsWith("comedy"));
  }

  /** Five guitars and forty shoes, described by their features alone. */
  private void shop() {
    for (int i = 0; i < 45; i++) {
      float[] features = new float[32];
      for (int d = 0; d < features.length; d++) {
        features[d] = (float) (0.1 * random.nextGaussian());
      }
      features[i < 5 ? 0 : 1] += 1;
      catalog.put(CatalogItem.of(i < 5 ? "guitar" + i : "shoe" + (i - 5), List.of(), features));
    }
  }

  private void learn(Map<String, History> histories) {
    catalog.use(Learner.learn(Interactions.of(histories), catalog.sent().snapshot()));
  }

  private Solution recommend(Request request) {
    return catalog.recommender(Options.builder().build()).recommend(request);
  }

  private static History likes(String... ids) {
    return History.of(
        IntStream.range(0, ids.length)
            .mapToObj(i -> new Reaction(ids[i], Reaction.Kind.LIKE, 1, i + 1))
            .toList(),
        100);
  }
}
