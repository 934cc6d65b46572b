package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Options;
import io.medley.solvers.Pins;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.rank.Strategy;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Retriever;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Rows of one user's page that share their work. */
class PageTest {
  private static final int ITEMS = 600;

  private final AtomicInteger retrievals = new AtomicInteger();
  private final LearnedCatalog films = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final Request user = Request.EMPTY.user(liking(IntStream.range(0, 8)));
  private final Recommender recommender;

  /** Films are even or odd, and one in fifty is also rare. Users like films with near numbers. */
  PageTest() {
    for (int i = 0; i < ITEMS; i++) {
      String parity = i % 2 == 0 ? "even" : "odd";
      films.put(CatalogItem.of("f" + i, i % 50 == 49 ? List.of(parity, "rare") : List.of(parity)));
    }
    Map<String, History> users = new HashMap<>();
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      users.put("u" + i, liking(random.ints(20, 0, 100 + 5 * i)));
    }
    films.use(Learner.learn(Interactions.of(users), films.sent().snapshot()));
    List<Strategy.Source> sources = new ArrayList<>(Strategy.DEFAULT.sources());
    Retriever counter =
        query -> {
          retrievals.incrementAndGet();
          return Evidence.NONE;
        };
    sources.add(new Strategy.Source("counter", 0, items -> counter));
    recommender =
        films.recommender(
            Options.builder().build(), new Strategy("counted", sources, Strategy.DEFAULT.ranker()));
  }

  private static History liking(IntStream films) {
    int[] liked = films.toArray();
    return History.of(
        IntStream.range(0, liked.length)
            .mapToObj(i -> new Reaction("f" + liked[i], Reaction.Kind.LIKE, 0, i + 1))
            .toList(),
        100);
  }

  private static Options only(String... labels) {
    return Options.builder().only(labels).diversity(0).build();
  }

  private static boolean isEven(String id) {
    return Integer.parseInt(id.substring(1)) % 2 == 0;
  }

  @Test
  void narrowerRowsRetrieveNothingAndGetWhatTheyWouldAlone() {
    List<Solution> rows =
        new Page(recommender).row(only(), user).row(only("even"), user).row(only(), user).select();

    assertThat(retrievals).hasValue(1);
    Options rest = Pins.excluding(only("even"), rows.get(0).ids());
    assertThat(rows.get(1).ids()).isEqualTo(recommender.with(rest).recommend(user).ids());
    assertThat(rows).flatMap(Solution::ids).hasSize(30).doesNotHaveDuplicates();
  }

  @Test
  void aRowsReasonsObeyItsOwnFilter() {
    Solution even = new Page(recommender).row(only(), user).row(only("even"), user).select().get(1);

    assertThat(even.picks())
        .flatMap(pick -> pick.because().items())
        .isNotEmpty()
        .allMatch(PageTest::isEven);
  }

  @Test
  void aRowRetrievesForItselfIfItIsBroaderOrVeryNarrowOrForAnotherUser() {
    Request other = Request.EMPTY.user(liking(IntStream.range(300, 308)));
    List<Solution> rows =
        new Page(recommender)
            .row(only("even"), user)
            .row(only(), user)
            .row(only(), other)
            .row(only("rare").toBuilder().size(5).build(), user)
            .select();

    assertThat(retrievals).hasValue(4);
    assertThat(rows).extracting(row -> row.ids().size()).containsExactly(10, 10, 10, 5);
  }
}
