package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.model.Scorer;
import io.medley.solvers.personal.rank.Strategy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Learning from logs in which time matters. */
class TimeTest {
  private static final long HOUR = Duration.ofHours(1).toMillis();
  private static final long WEEK = Duration.ofDays(7).toMillis();
  private static final long START = Instant.parse("2020-01-06T09:00:00Z").toEpochMilli();
  private static final int WEEKS = 18;

  private final LearnedCatalog catalog = new LearnedCatalog(20_000);
  private final Map<String, List<Reaction>> log = new HashMap<>();

  @Test
  void aReturningUserGetsRecentIssuesOfTheirOwnMagazineNotThoseThatWentWithTheirs() {
    readMagazines();
    Model model = Model.fromBytes(learn().toBytes());
    Scorer.Trial trial = model.scorers().nextVisit().trial();
    History away = History.of(List.of(like("cooking-4", START + 2 * WEEK)), 9);

    assertThat(top(away, 3)).allMatch(id -> id.matches("cooking-(1[6-9]|2.)"));
    assertThat(trial.ndcg())
        .isGreaterThan(trial.latelyPopular())
        .isGreaterThan(trial.mostPopular());
    assertThat(model.toBytes()).isEqualTo(learn().toBytes());
  }

  @Test
  void fansLeadOnlyToItemsThatAreInTheCatalogueNow() {
    readMagazines();
    learn();
    History away = History.of(List.of(like("cooking-14", START + 12 * WEEK)), 9);
    String best = fans(away).get(0);

    catalog.remove(best);
    catalog.put(CatalogItem.of("other", List.of()));
    assertThat(fans(away))
        .isNotEmpty()
        .allMatch(id -> id.startsWith("cooking"))
        .doesNotContain(best);
    catalog.put(CatalogItem.of(best, List.of()));
    assertThat(fans(away)).startsWith(best);
  }

  private List<String> fans(History history) {
    return catalog.recommender(Options.builder().build(), Strategy.named("fans")).top(history, 5);
  }

  @Test
  void aScorerStandsOnItsFeedbackUntilSomeOfThatIsErased() {
    readMagazines();
    Scorer.Basis basis = learn().scorers().nextVisit().basis();

    add("u1", like("cooking-21", START + 30 * WEEK));
    add("newcomer", like("cooking-21", START + 30 * WEEK));
    assertThat(basis.standsIn(interactions().log())).isTrue();
    log.remove("u2");
    assertThat(basis.standsIn(interactions().log())).isFalse();
  }

  @Test
  void theRankerLearnsThatUsersKeepToABrandThatOnlyAnAttributeNames() {
    Random random = new Random(1);
    for (int user = 0; user < 400; user++) {
      for (int turn = 0; turn < 3; turn++) {
        add("u" + user, like("i" + (user % 5 + 5 * random.nextInt(60)), turn + 1));
      }
    }
    for (int item = 0; item < 300; item++) {
      catalog.put(
          CatalogItem.of("i" + item, List.of()).withAttributes(Map.of("brand", "b" + item % 5)));
    }
    Scorer scorer = Model.fromBytes(learn().toBytes()).scorers().nextClick();

    assertThat(scorer.trial().importance().keySet()).first().isEqualTo("item.brand as the user's");
  }

  @Test
  void newUsersGetWhatIsLatelyPopularUnlessTheItemsHaveScores() {
    aClassicAndAFad();
    learn();
    assertThat(Selector.of(catalog.snapshot()).size(1).select().ids()).containsExactly("fad");
    assertThat(top(History.EMPTY, 2)).containsExactly("fad", "classic");

    catalog.put(CatalogItem.of("classic", List.of()).withScore(9.0));
    catalog.put(CatalogItem.of("fad", List.of()).withScore(1.0));
    assertThat(top(History.EMPTY, 2)).containsExactly("classic", "fad");
  }

  @Test
  void aStoredModelKnowsEachItemsAgeAndItsUsersAtAnyHalfLife() {
    aClassicAndAFad();
    Model model = Model.fromBytes(learn().toBytes());

    assertThat(model.firstSeen("classic")).isEqualTo(START);
    assertThat(model.firstSeen("unknown")).isEqualTo(Long.MAX_VALUE);
    for (int weeks : new int[] {1, 3, 100}) {
      assertThat(model.recentUsers("classic", Duration.ofMillis(weeks * WEEK)))
          .isCloseTo(40 * Math.pow(0.5, 10.0 / weeks), withinPercentage(0.1));
    }
    assertThat(model.recentUsers("fad", Duration.ofSeconds(1))).isEqualTo(8);
  }

  @Test
  void timesThatCountFromEachUsersStartGiveOnlyAnOrder() {
    for (int user = 0; user < 60; user++) {
      for (int turn = 0; turn < 6; turn++) {
        add("u" + user, like("i" + turn, START + turn * HOUR));
      }
    }
    Model model = learn();

    assertThat(model.pace().isKnown()).isFalse();
    assertThat(model.recentUsers("i0", null)).isEqualTo(60);
  }

  /** Each week brings an issue of each magazine, which is read for five weeks. */
  private void readMagazines() {
    Random random = new Random(1);
    for (int week = 0; week < WEEKS; week++) {
      for (int user = 0; user < 240; user++) {
        String magazine = List.of("cooking", "sailing", "chess").get(user % 3);
        if (random.nextInt(4) == 0) {
          String issue = magazine + "-" + (week + random.nextInt(5));
          add("u" + user, like(issue, START + week * WEEK + random.nextInt(160) * HOUR));
        }
      }
    }
  }

  private void aClassicAndAFad() {
    IntStream.range(0, 40).forEach(user -> add("old" + user, like("classic", START)));
    IntStream.range(0, 8).forEach(user -> add("new" + user, like("fad", START + 10 * WEEK)));
  }

  private void add(String user, Reaction reaction) {
    catalog.put(CatalogItem.of(reaction.item(), List.of()));
    log.computeIfAbsent(user, unused -> new ArrayList<>()).add(reaction);
  }

  private static Reaction like(String item, long time) {
    return new Reaction(item, Reaction.Kind.LIKE, 0, time);
  }

  private Interactions interactions() {
    Map<String, History> histories = new HashMap<>();
    log.forEach((user, all) -> histories.put(user, History.of(all, History.DEFAULT_LIMIT)));
    return Interactions.of(histories);
  }

  private Model learn() {
    Model model = Learner.learn(interactions(), catalog.sent().snapshot());
    catalog.use(model);
    return model;
  }

  private List<String> top(History history, int count) {
    return catalog.recommender(Options.builder().build()).top(history, count);
  }
}
