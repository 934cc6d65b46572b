package io.medley.topology.learning;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Key;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCount;
import io.medley.solvers.personal.pairs.PairWindow;
import io.medley.solvers.personal.pairs.Sequences;
import io.medley.topology.Rig;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairCounterTest {
  private static final FeedbackRules VIEWS_REPEL =
      new FeedbackRules(Map.of("view", -1.0), null, null);

  /** Ids that are prefixes of each other, with and without slashes. */
  private static final List<String> ITEMS =
      IntStream.range(0, 60).mapToObj(i -> "a" + "/".repeat(i % 3) + ":1".repeat(i / 3)).toList();

  private final PrefixedStore store = new PrefixedStore(Rig.storeInMemory("learning"), "all/");
  private final StoredPairs stored = new StoredPairs(store.in("pairs"));
  private final List<String> changed = new ArrayList<>();
  private FeedbackRules rules = FeedbackRules.DEFAULT;
  private Histories histories;
  private PairCounter counter;
  private long now;

  @ParameterizedTest
  @ValueSource(ints = {3, 30, 100})
  void theCountsAreThoseOfTheHistoriesWhateverHappenedOnTheWay(int historyLimit) {
    Random random = new Random(historyLimit);
    restart(historyLimit);
    for (int step = 1; step <= 1_500; step++) {
      String user = "u" + random.nextInt(4);
      switch (random.nextInt(200)) {
        case 0 -> erase(user);
        case 1, 2 -> restart(historyLimit);
        case 3 -> rules = rules.equals(VIEWS_REPEL) ? FeedbackRules.DEFAULT : VIEWS_REPEL;
        default -> {
          Reaction.Kind kind = Reaction.Kind.values()[random.nextInt(3)];
          String item = ITEMS.get(random.nextInt(ITEMS.size()));
          add(user, new Reaction(item, kind, 0, step - random.nextInt(40)));
        }
      }
      if (random.nextInt(8) == 0) {
        tick();
      }
      if (step % 250 == 0) {
        settle();
        for (String item : ITEMS) {
          assertThat(stored.neighbours(item)).isEqualTo(countedByHand(item));
        }
      }
    }
    assertThat(changed).hasSizeGreaterThan(100);

    IntStream.range(0, 4).forEach(user -> erase("u" + user));
    settle();
    assertThat(store.keys()).isEmpty();
  }

  @Test
  void anEventWritesAsManyWindowsAfterALongHistoryAsAfterAShortOne() {
    restart(5_000);
    for (int length : List.of(30, 900, 1_500)) {
      IntStream.range(0, length).forEach(i -> like("u" + length, "i" + i, i));
      settle();
      changed.clear();

      like("u" + length, "new", length);
      settle();

      // Past the longest sequence, the oldest item leaves it, and that changes as many again.
      int ends = length > Sequences.LONGEST_SEQUENCE ? 2 : 1;
      assertThat(changed).hasSize(ends * (Sequences.WINDOW + 1));
    }
  }

  @Test
  void anItemOfVeryManyUsersIsCountedOverAFixedSampleThatRefillsAfterAnErasure() {
    restart(9);
    List<String> users = new ArrayList<>();
    for (int user = 0; user < PairWindow.MOST_USERS + 5; user++) {
      users.add("u" + user);
      like("u" + user, "hot", 1);
      like("u" + user, "next", 2);
    }
    settle();
    assertThat(stored.neighbours("hot").count(0).users()).isEqualTo(PairWindow.MOST_USERS);

    users.subList(0, 5).forEach(this::erase);
    assertThat(stored.neighbours("hot").count(0).users()).isEqualTo(PairWindow.MOST_USERS);
    erase(users.get(5));
    assertThat(stored.neighbours("hot").count(0).users()).isEqualTo(PairWindow.MOST_USERS - 1);
  }

  @Test
  void historiesThatWereNeverCountedAreCountedEvenAcrossARestart() {
    restart(9);
    for (int user = 0; user < 400; user++) {
      histories.add(new Key("films", "u" + user), liked("a", 1), rules);
      histories.add(new Key("films", "u" + user), liked("b", 2), rules);
    }

    restart(9);
    tick();
    assertThat(stored.neighbours("a").count(0).users()).isLessThan(400);
    restart(9);
    settle();

    assertThat(stored.neighbours("a").count(0)).isEqualTo(new PairCount(400 << 10, 0, 400));
    restart(9);
    assertThat(counter.wakeAt(0)).isEqualTo(Alarm.NEVER);
  }

  @Test
  void windowsThatAReleaseCountedForImpressionsAreCountedAgain() {
    rules = new FeedbackRules(Map.of("impression", 0.4), null, null);
    restart(9);
    like("u0", "a", 1);
    add("u0", Reaction.event("shown", "impression", 1, 2));
    settle();
    assertThat(stored.neighbours("a").item(0)).isEqualTo("shown");
    stored.countedUnder().clear();
    stored.countedUnder().mark(Interactions.pseudonym("[20, 1000, 1.0, 5.0, {}]"), true);

    rules = FeedbackRules.DEFAULT;
    restart(9);
    settle();

    assertThat(stored.neighbours("a")).isEqualTo(Neighbours.NONE);
  }

  @Test
  void anEventIsCountedAtOnceWhileEventsAreFew() {
    restart(100);
    like("u0", "a", 1);
    like("u0", "b", 2);

    tick();

    assertThat(stored.neighbours("a").item(0)).isEqualTo("b");
  }

  @Test
  void manyEventsShareWritesAndAreCountedAfterAShortWait() {
    restart(1_000);
    int users = 100;
    int events = 10_000;
    for (int event = 0; event < events; event++) {
      like("u" + event % users, "i" + event / users, event);
      // 500 events a second.
      if (event % 5 == 0) {
        tick();
      }
    }
    long lastEventAt = now;
    settle();

    assertThat(changed.size()).isLessThan(events * Sequences.WINDOW / 3);
    assertThat(now - lastEventAt).isLessThan(UncountedUsers.WAIT_MILLIS + 100);
    assertThat(stored.neighbours("i99").count(0)).isEqualTo(new PairCount(0, users << 10, users));
  }

  @Test
  void aLiveUserIsCountedAheadOfAPastThatIsBeingLoaded() {
    now = Duration.ofDays(1).toMillis();
    restart(100);
    tick();
    for (int event = 0; event < 30_000; event++) {
      like("u" + event / 30, "i" + event % 30, event);
    }
    while (changed.size() < UncountedUsers.WINDOWS_IN_A_BURST) {
      tick();
    }
    like("live", "a", now);
    like("live", "b", now + 1);
    IntStream.range(0, 20).forEach(unused -> tick());

    assertThat(stored.neighbours("a").size()).isOne();
    assertThat(changed).hasSizeLessThan(15_000);
  }

  @Test
  void theFirstFormatStaysReadable() {
    assertThat(PairFormats.window(HexFormat.of().parseHex("010202610262")))
        .isEqualTo(new PairWindow(List.of("a", "b"), 1));
    assertThat(PairFormats.neighbours(HexFormat.of().parseHex("01026280100002")))
        .isEqualTo(Neighbours.of(Map.of("b", new PairCount(1 << 10, 0, 1))));
  }

  @Test
  void neighboursWithTheLongestIdsFitTheSmallestRecord() {
    Map<String, PairCount> counts = new HashMap<>();
    for (int i = 1; i <= Neighbours.MOST; i++) {
      counts.put(i + "語".repeat(Key.MAX_LENGTH - 9), new PairCount(i, 0, 1));
    }
    byte[] bytes = PairFormats.write(Neighbours.of(counts));

    assertThat(bytes).hasSizeLessThan(200_000);
    assertThat(PairFormats.neighbours(bytes).count(0).after()).isEqualTo(Neighbours.MOST);
  }

  private Neighbours countedByHand(String item) {
    Map<String, PairCount> counts = new HashMap<>();
    for (int user = 0; user < 4; user++) {
      List<String> met = histories.get(new Key("films", "u" + user)).interests(rules);
      for (int other = 0; met.contains(item) && other < met.size(); other++) {
        int gap = other - met.indexOf(item);
        if (gap != 0 && Math.abs(gap) <= 20) {
          long weight = Math.round(1024 * Math.pow(Math.abs(gap), -0.7));
          PairCount pair = new PairCount(gap > 0 ? weight : 0, gap < 0 ? weight : 0, 1);
          counts.merge(met.get(other), pair, PairCount::plus);
        }
      }
    }
    return Neighbours.of(counts);
  }

  private void restart(int historyLimit) {
    histories = new Histories(store.in("history"), historyLimit, 1);
    counter =
        new PairCounter(
            "films",
            histories,
            stored,
            rules,
            (item, pseudonym, window, major, live) -> {
              if (stored.put(
                  item, pseudonym, window == null ? null : PairFormats.write(window), major)) {
                changed.add(item);
              }
            });
  }

  private void tick() {
    now += Alarm.TICK_MILLIS;
    counter.advance(rules, now);
  }

  private void settle() {
    do {
      tick();
    } while (counter.wakeAt(0) != Alarm.NEVER);
  }

  private static Reaction liked(String item, long time) {
    return new Reaction(item, Reaction.Kind.LIKE, 0, time);
  }

  private void like(String user, String item, long time) {
    add(user, liked(item, time));
  }

  private void add(String name, Reaction reaction) {
    Key user = new Key("films", name);
    History before = histories.get(user);
    History.Step step = histories.add(user, reaction, rules);
    if (step != null) {
      counter.changed(Interactions.pseudonym(name), before, step);
    }
  }

  private void erase(String name) {
    Key user = new Key("films", name);
    History before = histories.get(user);
    histories.erase(user);
    counter.erased(Interactions.pseudonym(name), before);
  }
}
