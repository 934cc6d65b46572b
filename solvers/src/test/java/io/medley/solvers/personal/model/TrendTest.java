package io.medley.solvers.personal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Log;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TrendTest {
  private static final long DAY = Duration.ofDays(1).toMillis();

  private final Map<String, History> users = new HashMap<>();
  private FeedbackRules rules = new FeedbackRules(Map.of(), null, null, Duration.ofDays(1));

  @BeforeEach
  void aBusyWeek() {
    view(40, 1, "old");
    view(9, 7, "first");
    view(8, 7, "second");
    view(6, 7, "third");
  }

  @Test
  void oneViewAfterAQuietWeekMovesNothing() {
    Map<String, Double> before = recentUsers();

    view(1, 14, "lone");

    assertThat(recentUsers()).containsAllEntriesOf(before);
    assertThat(before.get("first")).isEqualTo(9);
    assertThat(row()).containsExactly("first", "second", "third", "old");
  }

  @Test
  void oneUserWhoViewsHundredsOfItemsMovesNothingWithOrWithoutAHalfLife() {
    Stream<String> others = IntStream.range(0, 500).mapToObj(i -> "i" + i);
    view(1, 14, Stream.concat(others, Stream.of("third", "old")).toArray(String[]::new));

    assertThat(row()).containsExactly("first", "second", "third", "old");
    assertThat(recentUsers().get("third")).isCloseTo(6, within(0.1));
    rules = FeedbackRules.DEFAULT;
    assertThat(recentUsers().get("first")).isEqualTo(9);
  }

  @Test
  void manyUsersWhoAgreeOnNothingDoNotLead() {
    IntStream.range(0, 30).forEach(i -> view(1, 10, "i" + i));

    assertThat(row()).startsWith("first", "second", "third");
  }

  @Test
  void strayViewsAfterAQuietMonthLeaveTheRowAsItWas() {
    IntStream.range(0, 30).forEach(i -> view(1, 40, "i" + i));
    view(1, 40, "third");

    assertThat(row()).containsExactly("first", "second", "third", "old");
  }

  @Test
  void severalUsersWhoAgreeMakeATrend() {
    view(5, 14, "new");

    assertThat(row()).startsWith("new", "first");
    assertThat(recentUsers().get("first")).isCloseTo(9.0 / 128, within(1e-9));
  }

  private void view(int count, int day, String... ids) {
    List<Reaction> views =
        Stream.of(ids).map(id -> Reaction.event(id, "view", 1, day * DAY)).toList();
    for (int i = 0; i < count; i++) {
      users.put("u" + users.size(), History.of(views, History.DEFAULT_LIMIT));
    }
  }

  private List<String> row() {
    Map<String, Double> recent = recentUsers();
    return recent.keySet().stream()
        .sorted(Comparator.comparingDouble(id -> -recent.get(id)))
        .limit(4)
        .toList();
  }

  private Map<String, Double> recentUsers() {
    Log log = Interactions.of(users, rules).log();
    Pace pace = Pace.of(log);
    List<Popularity> all = Popularity.of(log, pace, Ladder.of(log, pace));
    Map<String, Double> byId = new HashMap<>();
    IntStream.range(0, all.size())
        .forEach(item -> byId.put(log.ids().get(item), (double) all.get(item).recentUsers()));
    return byId;
  }
}
