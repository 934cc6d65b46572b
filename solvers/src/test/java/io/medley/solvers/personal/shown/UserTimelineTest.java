package io.medley.solvers.personal.shown;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.outcome.ListChange;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.Reaction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UserTimelineTest {
  private static final long DAY = 86_400_000;

  private final UserTimeline timeline = new UserTimeline();
  private final Map<String, Long> counts = new TreeMap<>();
  private final UserTimeline.Listener counter =
      change -> {
        change.forEachItem(
            (item, position, shown, clicks) -> {
              count("shown " + item, shown);
              count("click " + item + " in " + change.time(), clicks);
            });
        change.amounts().forEach((event, amount) -> count(event, amount / ListChange.AMOUNT_UNIT));
      };

  @Test
  void anyOrderAndAnyRedeliveryGiveTheSameCounts() {
    List<Runnable> events =
        new ArrayList<>(
            List.of(
                () -> show(100, "s1", "a", "b"),
                () -> show(200, "s2", "a", "c"),
                () -> react("a", "click", 1, 250, "s1"),
                () -> react("a", "purchase", 20, 300, null),
                () -> react("b", "dislike", 1, 150, null),
                () -> react("c", "click", 1, 150, null),
                () -> react("c", "cart", 1, 2 * DAY, null),
                () -> react("b", "like", 1, 160, null),
                () ->
                    timeline.add(
                        Response.of(
                            Reaction.retraction("b", "like", 170), null, FeedbackRules.DEFAULT),
                        counter)));
    events.addAll(List.copyOf(events));
    for (int seed = 0; seed < 50; seed++) {
      Collections.shuffle(events, new Random(seed));
      events.forEach(Runnable::run);

      assertThat(counts)
          .isEqualTo(
              Map.of(
                  "shown a",
                  2L,
                  "shown b",
                  1L,
                  "shown c",
                  1L,
                  "click a in 100",
                  1L,
                  "click a in 200",
                  1L,
                  "click",
                  1L,
                  "purchase",
                  20L,
                  "dislike",
                  1L));
      timeline.clear(counter);
      assertThat(counts).isEmpty();
    }
  }

  @Test
  void aListWithoutATimeMayBeSentJustAfterItsClickAndSentTwice() {
    react("a", "click", 1, 1_000, null);
    timeline.add(new ShownList(List.of("a"), 1_500, 0, "s", null), List::of, counter);
    timeline.add(new ShownList(List.of("a"), 4_000, 0, "s", null), List::of, counter);

    assertThat(counts).containsEntry("shown a", 1L).containsEntry("click a in 1500", 1L);
  }

  @Test
  void onlyTheLatestListsAreKeptAndAForgottenOneIsNotCountedAgain() {
    IntStream.rangeClosed(1, UserTimeline.MOST_LISTS + 50).forEach(time -> show(time, null, "a"));

    assertThat(counts).containsEntry("shown a", (long) UserTimeline.MOST_LISTS);
    assertThat(show(1, null, "a")).isFalse();
    show(40 * DAY, null, "b");
    assertThat(counts).isEqualTo(Map.of("shown b", 1L));
  }

  private boolean show(long time, String selection, String... items) {
    return timeline.add(
        new ShownList(List.of(items), time, time, selection, null), List::of, counter);
  }

  private void react(String item, String event, double amount, long time, String selection) {
    timeline.add(
        Response.of(Reaction.event(item, event, amount, time), selection, FeedbackRules.DEFAULT),
        counter);
  }

  private void count(String what, long change) {
    counts.merge(what, change, Long::sum);
    counts.remove(what, 0L);
  }
}
