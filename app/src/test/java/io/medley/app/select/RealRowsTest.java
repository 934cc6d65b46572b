package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.RealData;
import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.model.LogSummary;
import io.medley.tables.FileOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The default rows on real catalogues. Learning the ranker would take most of the time, so that is
 * done only under the property {@code medley.ranker}.
 */
@Tag("long")
class RealRowsTest {
  private static final Options DEFAULTS = Options.builder().build();

  /** Maximal marginal relevance at 0.7, among the top 500, keeps 80% at a similarity of 0.60. */
  @Test
  void aFrontPageKeepsFourFifthsOfTheTopTensScoreAndIsMoreVariedThanMmr() throws IOException {
    Map<String, Long> ratings;
    try (Stream<String> lines = Files.lines(RealData.path("movielens-small/ratings.csv"))) {
      ratings =
          lines
              .skip(1)
              .collect(Collectors.groupingBy(line -> line.split(",")[1], Collectors.counting()));
    }
    Catalog films = new Catalog();
    open("movies-25d.csv")
        .readItems(DEFAULTS, warning -> {})
        .snapshot()
        .items()
        .forEach(film -> films.put(film.withScore((double) ratings.get(film.id()))));
    List<Long> falling = ratings.values().stream().sorted(Comparator.reverseOrder()).toList();

    Solution page = Selector.of(films).select();

    double kept =
        (double) page.ids().stream().mapToLong(ratings::get).sum()
            / falling.stream().limit(10).mapToLong(count -> count).sum();
    long weakest = page.ids().stream().mapToLong(ratings::get).min().orElseThrow();
    System.out.printf(
        "front page: %.3f of the score, similarity %.3f, weakest rank %d%n",
        kept, page.meanSimilarity(), falling.indexOf(weakest) + 1);
    assertThat(kept).isGreaterThanOrEqualTo(0.8);
    assertThat(page.meanSimilarity()).isLessThan(0.595);
    assertThat(weakest).isGreaterThanOrEqualTo(falling.get(499));
  }

  @Test
  void moreLikeAFamilyCartoonIsForFamiliesEvenForAHorrorFan() {
    Library library = open("movietweetings");
    LearnedCatalog films = library.readItems(DEFAULTS, warning -> {});
    Interactions feedback = Interactions.of(library.readHistories(History.DEFAULT_LIMIT));
    Snapshot items = films.sent().snapshot();
    Model model =
        Boolean.getBoolean("medley.ranker")
            ? Learner.learn(feedback, items)
            : Learner.withoutRanker(feedback.log(), LogSummary.of(feedback.log()), items, false);
    films.use(model);
    List<CatalogItem> mostRated =
        films.snapshot().items().stream()
            .sorted(Comparator.comparingInt(film -> -model.users(film.id())))
            .toList();
    History horrorFan =
        likes(mostRated.stream().filter(film -> film.labels().contains("Horror")).limit(12));
    Recommender recommender = films.recommender(DEFAULTS);

    for (History user : List.of(History.EMPTY, horrorFan)) {
      List<Solution.Pick> places =
          mostRated.stream()
              .filter(film -> film.labels().containsAll(List.of("Family", "Animation")))
              .limit(50)
              .flatMap(
                  film ->
                      recommender
                          .recommend(Request.EMPTY.like(List.of(film.id())).user(user))
                          .picks()
                          .stream())
              .toList();

      long forFamilies =
          places.stream()
              .filter(pick -> !Collections.disjoint(pick.labels(), List.of("Family", "Animation")))
              .count();
      System.out.printf("family cartoons: %d of %d places%n", forFamilies, places.size());
      assertThat(places).hasSize(500);
      assertThat(forFamilies).isGreaterThanOrEqualTo(400);
    }
  }

  @Test
  void moreLikeAProductStaysInItsCategoryForAUserWhoLikesAnother() {
    LearnedCatalog shop = open("retail-products.csv").readItems(DEFAULTS, warning -> {});
    List<CatalogItem> products = shop.snapshot().items();
    Recommender recommender = shop.recommender(DEFAULTS);
    Random random = new Random(1);

    long inCategory = 0;
    for (int row = 0; row < 100; row++) {
      CatalogItem product = products.get(random.nextInt(products.size()));
      List<CatalogItem> others =
          products.stream().filter(one -> !one.labels().equals(product.labels())).toList();
      List<String> taste = others.get(random.nextInt(others.size())).labels();
      History user = likes(others.stream().filter(one -> one.labels().equals(taste)).limit(5));
      inCategory +=
          recommender
              .recommend(Request.EMPTY.like(List.of(product.id())).user(user))
              .picks()
              .stream()
              .filter(pick -> pick.labels().equals(product.labels()))
              .count();
    }

    System.out.printf("products: %d of 1000 places in the category%n", inCategory);
    assertThat(inCategory).isGreaterThanOrEqualTo(900);
  }

  private static Library open(String name) {
    return new Library(
        RealData.path(name),
        null,
        new FileOptions(),
        null,
        Catalog.DEFAULT_AUDIENCE_LIMIT,
        new PrintWriter(new StringWriter()));
  }

  private static History likes(Stream<CatalogItem> items) {
    return History.of(
        items.map(item -> new Reaction(item.id(), Reaction.Kind.LIKE, 0, 1)).toList(),
        History.DEFAULT_LIMIT);
  }
}
