package io.medley.solvers.personal.shown;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Because;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Reaction;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Which items get a trial in a catalogue without impressions. */
class NewItemsTest {
  private static final Instant PRESENT = Instant.parse("2020-06-01T00:00:00Z");

  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final Map<String, History> histories = new HashMap<>();

  NewItemsTest() {
    Random random = new Random(1);
    for (int item = 0; item < 120; item++) {
      catalog.put(
          CatalogItem.of("i" + item, List.of("genre" + item % 2)).withScore(5.0 + item % 3));
      for (int fan : random.ints(0, 50).distinct().limit(8).toArray()) {
        react("u" + (2 * fan + item % 2), "i" + item, "like");
      }
    }
  }

  @Test
  void anItemThatNobodyHasMetIsTriedButNotOneThatWasDisliked() {
    catalog.put(film("new"));
    catalog.put(film("awful"));
    react("u2", "awful", "dislike");

    assertThat(triedOn("u0", 20)).containsExactly("new");
  }

  @Test
  void anItemThatCameWithAPoorScoreIsNotTried() {
    catalog.put(film("poor").withScore(2.0));
    catalog.put(film("unscored").withScore(0.0));

    assertThat(triedOn("u0", 20)).containsExactly("unscored");
  }

  @Test
  void inALongTailOnlyARecentDateMakesAnItemNew() {
    for (int item = 0; item < 30; item++) {
      catalog.put(film("rare" + item));
      react("u" + (2 + 2 * item), "rare" + item, "like");
    }
    catalog.put(film("undated"));
    catalog.put(dated("old", 400));
    catalog.put(dated("recent", 3));

    assertThat(triedOn("u0", 30)).containsExactly("recent");
  }

  private static CatalogItem film(String id) {
    return CatalogItem.of(id, List.of("genre0"));
  }

  private static CatalogItem dated(String id, int daysAgo) {
    return film(id).withAttributes(Map.of("released", PRESENT.minus(Duration.ofDays(daysAgo))));
  }

  private void react(String user, String item, String event) {
    Reaction reaction = Reaction.event(item, event, 1, PRESENT.toEpochMilli());
    History history = histories.getOrDefault(user, History.EMPTY);
    histories.put(user, history.with(reaction, History.DEFAULT_LIMIT).history());
  }

  private List<String> triedOn(String user, int size) {
    Model model = Learner.learn(Interactions.of(histories), catalog.sent().snapshot());
    catalog.use(Model.fromBytes(model.toBytes()));
    Solution set =
        catalog
            .recommender(Options.builder().size(size).build())
            .select(histories.get(user), List.of());
    return set.picks().stream()
        .filter(pick -> Because.EXPLORE.equals(pick.because()))
        .map(pick -> pick.id())
        .toList();
  }
}
