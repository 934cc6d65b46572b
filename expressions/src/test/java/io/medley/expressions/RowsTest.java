package io.medley.expressions;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Options;
import io.medley.solvers.RankBy;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Page;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RowsTest {
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final long NOW = System.currentTimeMillis();

  private final LearnedCatalog shop = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);

  /**
   * Thirty items. Tea was bought by many long ago, a kite by fewer yesterday, and ink with a
   * printer.
   */
  @BeforeEach
  void stock() {
    List<String> named = List.of("tea", "kite", "printer", "scanner", "ink");
    for (int i = 0; i < 30; i++) {
      float[] features = new float[30];
      features[i == 3 ? 2 : i] = 1;
      features[i] += 0.3f;
      shop.put(
          CatalogItem.of(i < named.size() ? named.get(i) : "i" + i, List.of(), features)
              .withScore((double) i)
              .withAttributes(Map.of("price", i)));
    }
    Map<String, History> users = new HashMap<>();
    IntStream.range(0, 40)
        .forEach(user -> users.put("old" + user, bought("tea:" + (80 + user % 9))));
    IntStream.range(0, 12).forEach(user -> users.put("new" + user, bought("kite:1")));
    IntStream.range(0, 9).forEach(user -> users.put("office" + user, bought("printer:40 ink:39")));
    shop.use(Learner.learn(Interactions.of(users), shop.sent().snapshot()));
  }

  /** Each word is an item, and how many days ago it was bought. */
  private static History bought(String words) {
    return History.of(
        Stream.of(words.split(" "))
            .map(word -> word.split(":"))
            .map(
                one ->
                    new Reaction(
                        one[0],
                        Reaction.Kind.VIEW,
                        1,
                        NOW - DAY * Long.parseLong(one[1]),
                        "purchase",
                        0,
                        false))
            .toList(),
        100);
  }

  private static Options.Builder row(RankBy by, int size) {
    return Options.builder().rankBy(by).size(size);
  }

  /** The row's ids, which must be the same in a shared feed, a personal one and a request. */
  private List<String> everywhere(Options.Builder row) {
    Recommender recommender = shop.recommender(row.build());
    List<String> shared = Selector.of(shop.snapshot()).options(row.build()).select().ids();
    assertThat(recommender.recommend(Request.EMPTY).ids()).isEqualTo(shared);
    assertThat(recommender.select(bought("i7:3"), List.of()).ids()).isEqualTo(shared);
    return shared;
  }

  private List<String> answer(Options.Builder row, Request request) {
    return shop.recommender(row.build()).recommend(request).ids();
  }

  @Test
  void eachRowHasAHalfLifeOfItsOwn() {
    assertThat(everywhere(row(RankBy.TRENDING, 1).halfLife(Duration.ofDays(3))))
        .containsExactly("kite");
    assertThat(everywhere(row(RankBy.TRENDING, 2).halfLife(Duration.ofDays(900))))
        .containsExactly("tea", "kite");
    assertThat(everywhere(row(RankBy.SCORE, 2))).containsExactly("i29", "i28");
    assertThat(answer(row(RankBy.AUTO, 1).halfLife(Duration.ofDays(3)), Request.EMPTY))
        .containsExactly("kite");
  }

  @Test
  void newestGoesByADateOrElseByTheFirstEvent() {
    assertThat(everywhere(row(RankBy.NEWEST, 4).diversity(0).where("item.price < 5")))
        .containsExactly("scanner", "kite", "ink", "printer");

    for (int i = 10; i < 20; i++) {
      Instant published = Instant.EPOCH.plusSeconds(100 - i);
      shop.put(
          shop.sent()
              .get("i" + i)
              .withAttributes(
                  Map.of("publishedAt", published, "licenceEnd", Instant.EPOCH.plusSeconds(i))));
    }

    assertThat(everywhere(row(RankBy.NEWEST, 3))).containsExactly("i10", "i11", "i12");
  }

  @Test
  void similarGoesByLikenessAndTogetherByUsers() {
    for (Request printer :
        List.of(Request.EMPTY.like(List.of("printer")), Request.EMPTY.user(bought("printer:1")))) {
      assertThat(answer(row(RankBy.SIMILAR, 1), printer)).containsExactly("scanner");
      assertThat(answer(row(RankBy.TOGETHER, 5), printer)).containsExactly("ink");
    }
    assertThat(
            shop.recommender(row(RankBy.TOGETHER, 5).build()).recommend(Request.EMPTY).shortfall())
        .isEqualTo("0 of 5 items: rankBy together needs like, or a user who has liked something");
  }

  @Test
  void aSubjectStillDecidesWhatQualifiesInARowWithAnOrder() {
    assertThat(answer(row(RankBy.TRENDING, 5), Request.EMPTY.like(List.of("printer"))))
        .containsExactly("ink", "scanner");
  }

  @Test
  void newestPrefersATimeToAYear() {
    for (int i = 10; i < 20; i++) {
      Instant added = Instant.EPOCH.plusSeconds(100 - i);
      shop.put(
          shop.sent()
              .get("i" + i)
              .withAttributes(Map.of("date_added", added, "release_year", 2000.0 + i)));
    }

    assertThat(everywhere(row(RankBy.NEWEST, 3))).containsExactly("i10", "i11", "i12");
  }

  @Test
  void historyGoesByHowOftenAndHowLatelyAndKeepsItsOwnRepeatAfter() {
    Request user = Request.EMPTY.user(bought("i8:60 tea:50 tea:30 tea:20 ink:9 kite:2"));

    assertThat(answer(row(RankBy.HISTORY, 9), user)).containsExactly("tea", "kite", "ink", "i8");
    assertThat(answer(row(RankBy.HISTORY, 9).halfLife(Duration.ofHours(1)), user))
        .containsExactly("kite", "ink", "tea", "i8");
    assertThat(answer(row(RankBy.HISTORY, 9).repeatAfter(Duration.ofDays(14)), user))
        .containsExactly("tea", "i8");
    assertThat(answer(row(RankBy.AUTO, 30), user)).hasSize(26).doesNotContain("tea");

    shop.follow(new FeedbackRules(Map.of(), Duration.ofDays(5), null));
    assertThat(answer(row(RankBy.AUTO, 30), user)).hasSize(29);
    assertThat(answer(row(RankBy.AUTO, 30).repeatAfter(Options.NEVER), user)).hasSize(26);
  }

  @Test
  void aPageHasNoItemOrGroupTwiceAndKeepsAPinForItsRow() {
    Stream.of("i29", "i26").forEach(id -> shop.put(shop.sent().get(id).withGroup("hoodie")));

    for (Request request : List.of(Request.EMPTY, Request.EMPTY.user(bought("tea:1")))) {
      List<Solution> rows =
          new Page(shop.recommender(Options.builder().build()))
              .row(row(RankBy.SCORE, 2).diversity(0).build(), request)
              .row(row(RankBy.SCORE, 2).diversity(0).pin("i28").build(), request)
              .select();

      assertThat(rows)
          .map(Solution::ids)
          .containsExactly(List.of("i29", "i27"), List.of("i28", "i25"));
    }
  }

  @Test
  void aNarrowRowIsNotStarvedByABroadOneButTakesNothingThatItCanDoWithout() {
    Options broad = row(RankBy.SCORE, 3).diversity(0).build();
    Function<Integer, List<List<String>>> withSecondFrom =
        least ->
            new Page(shop.recommender(broad))
                    .row(broad, Request.EMPTY)
                    .row(
                        broad.toBuilder().size(2).where("item.price >= " + least).build(),
                        Request.EMPTY)
                    .select()
                    .stream()
                    .map(Solution::ids)
                    .toList();

    assertThat(withSecondFrom.apply(28))
        .containsExactly(List.of("i27", "i26", "i25"), List.of("i29", "i28"));
    assertThat(withSecondFrom.apply(26))
        .containsExactly(List.of("i29", "i27", "i25"), List.of("i28", "i26"));
    assertThat(withSecondFrom.apply(20))
        .containsExactly(List.of("i29", "i28", "i27"), List.of("i26", "i25"));
  }
}
