package io.medley.solvers.personal.shown;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Because;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Request;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RatesTest {
  private static final long DAY = 86_400_000;

  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final ImpressionLog log = new ImpressionLog();
  private final Random random = new Random(1);
  private final long now = System.currentTimeMillis();
  private int users;

  @Test
  void anItemThatIsMostlyShownLowIsNotTakenForAWorseOne() {
    for (int visit = 0; visit < 5_000; visit++) {
      List<String> list = visit % 5 == 0 ? List.of("low", "high") : List.of("high", "low");
      show(list, now, id -> id.equals(list.get(0)) ? 0.4 : 0.1);
    }
    Rates rates = Rates.fromBytes(log.teach(catalog).toBytes());

    // The plain rates are 0.34 and 0.16.
    assertThat(rates.ownRate("low") / rates.ownRate("high")).isBetween(0.85, 1.15);
  }

  @Test
  void oldClicksFadeAndAnUnknownItemGoesByItsLabel() {
    IntStream.range(0, 20).forEach(item -> add("i" + item, 1.0, item < 10 ? "good" : "poor"));
    for (int visit = 0; visit < 1_000; visit++) {
      show(List.of("i" + visit % 20), now, id -> id.length() == 2 ? 0.5 : 0.05);
      show(List.of("turned"), now - visit % 2 * 28 * DAY, id -> users % 4 == 0 ? 1 : 0);
    }
    Rates rates = log.teach(catalog);

    assertThat(rates.rate(Entry.of(CatalogItem.of("new", List.of("good")))))
        .isGreaterThan(2 * rates.rate(Entry.of(CatalogItem.of("new", List.of("poor")))));
    assertThat(rates.ownRate("turned")).isLessThan(0.1);
  }

  @Test
  void anItemThatWasNeverShownGoesByItsAttributesForEverybodyAndForOneUser() {
    for (int item = 0; item < 60; item++) {
      catalog.put(product("i" + item, item, item % 2 == 0 ? "acme" : "other"));
    }
    for (int visit = 0; visit < 3_000; visit++) {
      show(List.of("i" + visit % 60), now, id -> 0.4 - Integer.parseInt(id.substring(1)) / 200.0);
    }
    for (int item = 0; item < 20; item++) {
      show("ann", List.of("i" + item), now - item, id -> Integer.parseInt(id.substring(1)) % 2);
    }
    Rates rates = Rates.fromBytes(log.teach(catalog).toBytes());

    assertThat(rates.rate(Entry.of(product("cheap", 5, "acme"))))
        .isGreaterThan(1.5 * rates.rate(Entry.of(product("dear", 55, "acme"))));
    catalog.put(product("a", 0, "acme"));
    catalog.put(product("b", 0, "other"));
    Request between =
        Request.EMPTY
            .user(History.EMPTY.having(log.exposure("ann")))
            .among(List.of(new Request.Candidate("a", null), new Request.Candidate("b", null)));
    Options one = Options.builder().size(1).set(OptionKeys.EXPLORE, 0.0).build();
    assertThat(catalog.recommender(one).recommend(between).ids()).containsExactly("b");
  }

  @Test
  void aPoorlyScoredItemGetsNoTrialThoughItsRateIsUnknown() {
    IntStream.range(0, 20).forEach(item -> add("i" + item, 100.0, "any"));
    IntStream.range(0, 20).forEach(item -> add("poor" + item, 1.0, "any"));
    for (int visit = 0; visit < 4_000; visit++) {
      show(List.of("i" + visit % 20), now, id -> 0.1);
    }
    log.teach(catalog);

    for (int user = 0; user < 10; user++) {
      assertThat(setOf("v" + user, Options.builder().set(OptionKeys.EXPLORE, 0.5)).ids())
          .allMatch(id -> id.startsWith("i"));
    }
  }

  @Test
  void anIgnoredItemSinksUnlessFatigueIsOffAndLaterRecovers() {
    IntStream.range(0, 10).forEach(item -> add("i" + item, 100.0 - item, "any"));
    for (int visit = 0; visit < 3; visit++) {
      log.add("ann", new ShownList(List.of("i0"), now - visit, now - visit, null, null));
      log.add("bob", new ShownList(List.of("i0"), now - 20 * DAY - visit, 0, null, null));
    }

    assertThat(setOf("ann", Options.builder()).ids()).doesNotContain("i0");
    assertThat(setOf("ann", Options.builder().set(OptionKeys.FATIGUE, 0.0)).ids()).contains("i0");
    assertThat(setOf("bob", Options.builder()).ids()).contains("i0");
  }

  @Test
  void trialsAreMarkedFewAndWithinTheFiltersAndLimits() {
    IntStream.range(0, 20).forEach(item -> add("i" + item, 100.0, "old"));
    IntStream.range(0, 20).forEach(item -> add("new" + item, null, item < 10 ? "new" : "banned"));
    for (int visit = 0; visit < 4_000; visit++) {
      show(List.of("i" + visit % 20), now, id -> 0.1);
    }
    log.teach(catalog);

    for (int user = 0; user < 10; user++) {
      Solution set =
          setOf(
              "v" + user,
              Options.builder()
                  .set(OptionKeys.EXPLORE, 0.5)
                  .set(OptionKeys.WITHOUT, Set.of("banned"))
                  .limit("new", 1));
      assertThat(set.picks())
          .filteredOn(pick -> pick.id().startsWith("new"))
          .singleElement()
          .matches(
              pick ->
                  Because.EXPLORE.equals(pick.because()) && pick.labels().equals(List.of("new")));
      assertThat(setOf("v" + user, Options.builder().set(OptionKeys.EXPLORE, 0.0)).ids())
          .allMatch(id -> id.startsWith("i"));
    }
  }

  private Solution setOf(String user, Options.Builder options) {
    return catalog
        .recommender(options.size(4).diversity(0).build())
        .recommend(Request.EMPTY.user(History.EMPTY.having(log.exposure(user))));
  }

  private void add(String id, Double score, String label) {
    catalog.put(
        new CatalogItem(id, List.of(label), new float[] {1, random.nextFloat()}, score, 0, null));
  }

  private void show(List<String> list, long time, ToDoubleFunction<String> chance) {
    show("u" + users++, list, time, chance);
  }

  private static CatalogItem product(String id, double price, String brand) {
    return CatalogItem.of(id, List.of())
        .withScore(1.0)
        .withAttributes(Map.of("price", price, "brand", brand));
  }

  private void show(String user, List<String> list, long time, ToDoubleFunction<String> chance) {
    log.add(user, new ShownList(list, time, time, null, null));
    list.stream()
        .filter(id -> random.nextDouble() < chance.applyAsDouble(id))
        .forEach(
            id ->
                log.add(
                    user,
                    Response.of(
                        Reaction.event(id, "click", 1, time), null, FeedbackRules.DEFAULT)));
  }
}
