package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.InvalidValueException;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.Request.Candidate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RequestTest {
  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);

  @Test
  void likeGoesByContentAndLeavesTheGivenItemsOut() {
    fan(20);

    Solution similar = recommend(plain(2), Request.EMPTY.like(List.of("gone", "i0")));

    assertThat(similar.ids()).containsExactly("i1", "i2");
    assertThat(similar.picks().get(0).because().items()).containsExactly("i0");
    assertThat(similar.warnings()).containsExactly("like 'gone': not in the catalogue");
  }

  @Test
  void likeFindsWhatOthersBoughtWithABasket() {
    Random random = new Random(1);
    IntStream.range(0, 40)
        .forEach(i -> catalog.put(CatalogItem.of("i" + i, List.of(), gaussian(random, 64))));
    Map<String, History> histories = new HashMap<>();
    IntStream.range(0, 10).forEach(user -> histories.put("u" + user, likes("i3", "i30")));
    catalog.use(Learner.learn(Interactions.of(histories), catalog.sent().snapshot()));

    assertThat(recommend(plain(1), Request.EMPTY.like(List.of("i3"))).ids()).containsExactly("i30");
  }

  @Test
  void aQueryLeadsAndFindsWhatTheUserHasMet() {
    fan(20);
    Request nearTheLast = Request.EMPTY.query(new float[] {0, 3});

    assertThat(recommend(plain(2), nearTheLast).ids()).containsExactly("i19", "i18");
    assertThat(recommend(plain(3), nearTheLast.user(likes("i0", "i19"))).ids())
        .containsExactlyInAnyOrder("i17", "i18", "i19");
    assertThatThrownBy(() -> recommend(plain(2), Request.EMPTY.query(new float[3])))
        .isInstanceOfSatisfying(
            InvalidValueException.class, e -> assertThat(e.field()).isEqualTo("query"));
  }

  @Test
  void theCallersScoresRankItsCandidatesAndOtherwiseTheRequestOrTheirOrderDoes() {
    fan(20);
    List<Candidate> scored =
        List.of(new Candidate("i4", -7.0), new Candidate("x", 9.0), new Candidate("i9", -2.0));
    List<Candidate> listed = List.of(new Candidate("i9", null), new Candidate("i4", null));
    Request likeTheFirst = Request.EMPTY.like(List.of("i0"));

    Solution reranked = recommend(plain(3).pin("i1"), likeTheFirst.among(scored));

    assertThat(reranked.ids()).containsExactly("i9", "i4");
    assertThat(reranked.warnings()).containsExactly("candidates 'x': not in the catalogue");
    assertThat(reranked.hasMore()).isFalse();
    assertThat(recommend(plain(2), Request.EMPTY.among(listed)).ids()).containsExactly("i9", "i4");
    assertThat(recommend(plain(2), likeTheFirst.among(listed)).ids()).containsExactly("i4", "i9");
    assertThat(recommend(plain(2), Request.EMPTY.among(List.of())).ids()).isEmpty();
  }

  @Test
  void aLabelOfOneItemInAThousandStillFillsTheSet() {
    Random random = new Random(2);
    for (int i = 0; i < 5_000; i++) {
      catalog.put(
          CatalogItem.of("i" + i, List.of(i % 1000 == 7 ? "rare" : "usual"), gaussian(random, 4)));
    }

    assertThat(
            recommend(Options.builder().size(5).require("rare"), Request.EMPTY.user(likes("i1")))
                .ids())
        .containsExactlyInAnyOrder("i7", "i1007", "i2007", "i3007", "i4007");
  }

  @Test
  void aLaterPageDoesNotShowCopiesOfAnEarlierOne() {
    Random random = new Random(3);
    for (int story = 0; story < 60; story++) {
      float[] original = gaussian(random, 16);
      for (int copy = 0; copy < 3; copy++) {
        float[] features = original.clone();
        features[copy] += 0.05f;
        catalog.put(
            CatalogItem.of(story + "-" + copy, List.of(), features).withScore(100.0 - story));
      }
    }

    for (Request request : List.of(Request.EMPTY, Request.EMPTY.query(gaussian(random, 16)))) {
      List<String> shown = new ArrayList<>();
      for (int page = 0; page < 4; page++) {
        shown.addAll(recommend(Options.builder().size(5), request.after(shown)).ids());
      }
      assertThat(shown.stream().map(id -> id.split("-")[0])).hasSize(20).doesNotHaveDuplicates();
    }
  }

  @Test
  void everyPageKeepsEveryRuleAndPagingReachesEveryAllowedItem() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      List<String> allowed = new ArrayList<>();
      for (int i = 0; i < 40; i++) {
        List<String> labels =
            List.of("a", "b", "c", "x", "y").stream()
                .filter(label -> random.nextInt(3) < (label.equals("x") ? 2 : 1))
                .toList();
        labels = i == 3 ? List.of("x") : labels;
        catalog.put(
            CatalogItem.of("i" + i, labels, gaussian(random, 6)).withCost(random.nextInt(4)));
        if (i >= 3 && labels.contains("x") && !labels.contains("y")) {
          allowed.add("i" + i);
        }
      }
      Options.Builder options =
          Options.builder()
              .size(2 + random.nextInt(5))
              .diversity(random.nextInt(5) / 4.0)
              .objective(
                  ObjectiveKind.named(
                      List.of("balanced", "log-det", "label-coverage").get(seed % 3)))
              .limit("a", 1)
              .limit("b", 2)
              .budget(6.0)
              .require("x")
              .without("y")
              .exclude("i0", "i1", "i2")
              .pin("i3");

      Request request = anyRequest(random);
      List<String> shown = allPages(options, request);

      assertThat(shown).as("seed " + seed).isSubsetOf(allowed);
      // A subject lets in only the items that are related to it.
      if (request.candidates != null || (request.liked.isEmpty() && request.direction == null)) {
        assertThat(shown).as("seed " + seed).hasSameSizeAs(allowed);
      }
    }
  }

  @Test
  void theMostSimilarityHoldsAcrossPages() {
    fan(20);
    Options.Builder options = Options.builder().size(2).maxSimilarity(0.95);

    List<Integer> places =
        allPages(options, Request.EMPTY.user(likes("i0"))).stream()
            .map(id -> Integer.valueOf(id.substring(1)))
            .sorted()
            .toList();

    // A cosine of 0.95 is 18 degrees, and neighbours in the fan are 4.7 apart.
    assertThat(places).hasSizeGreaterThan(2);
    IntStream.range(1, places.size())
        .forEach(i -> assertThat(places.get(i) - places.get(i - 1)).isGreaterThan(3));
  }

  private List<String> allPages(Options.Builder builder, Request request) {
    Options options = builder.build();
    List<String> shown = new ArrayList<>();
    Solution page;
    do {
      page = catalog.recommender(options).recommend(request.after(shown));
      assertThat(page.ids()).hasSizeLessThanOrEqualTo(options.size());
      assertThat(page.ids().containsAll(options.pins()))
          .isEqualTo(shown.isEmpty() || options.pins().isEmpty());
      assertThat(page.cost()).isLessThanOrEqualTo(options.budget() == null ? 0 : options.budget());
      List<String> labels = page.picks().stream().flatMap(pick -> pick.labels().stream()).toList();
      options
          .limits()
          .asMap()
          .forEach(
              (label, most) ->
                  assertThat(labels.stream().filter(label::equals)).hasSizeLessThanOrEqualTo(most));
      shown.addAll(page.ids());
    } while (page.hasMore() && !page.ids().isEmpty());
    assertThat(shown).doesNotHaveDuplicates();
    return shown;
  }

  private static Request anyRequest(Random random) {
    Request request = Request.EMPTY;
    request = random.nextBoolean() ? request.user(likes("i1")) : request;
    request = random.nextBoolean() ? request.like(List.of("i2")) : request;
    request = random.nextBoolean() ? request.query(gaussian(random, 6)) : request;
    List<Candidate> all =
        IntStream.range(0, 40).mapToObj(i -> new Candidate("i" + i, random.nextDouble())).toList();
    return random.nextInt(4) == 0 ? request.among(all) : request;
  }

  /** Items i0 and on, whose vectors turn evenly through a right angle. */
  private void fan(int count) {
    for (int i = 0; i < count; i++) {
      double angle = Math.PI / 2 * i / (count - 1);
      catalog.put(
          CatalogItem.of("i" + i, List.of(), (float) Math.cos(angle), (float) Math.sin(angle)));
    }
  }

  private Solution recommend(Options.Builder options, Request request) {
    return catalog.recommender(options.build()).recommend(request);
  }

  private static Options.Builder plain(int size) {
    return Options.builder().size(size).diversity(0);
  }

  private static History likes(String... ids) {
    return History.of(
        IntStream.range(0, ids.length)
            .mapToObj(i -> new Reaction(ids[i], Reaction.Kind.LIKE, 1, i + 1))
            .toList(),
        100);
  }

  private static float[] gaussian(Random random, int dimension) {
    float[] vector = new float[dimension];
    for (int i = 0; i < dimension; i++) {
      vector[i] = (float) random.nextGaussian();
    }
    return vector;
  }
}
