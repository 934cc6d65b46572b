package io.medley.solvers.personal.feedback;

import static io.medley.solvers.personal.Reaction.Kind.DISLIKE;
import static io.medley.solvers.personal.Reaction.Kind.LIKE;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Profile.Met;
import io.medley.solvers.personal.pairs.Sequences;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChronologyTest {
  private static final FeedbackRules RULES = FeedbackRules.DEFAULT;
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final long FUTURE = Instant.parse("2099-01-01T00:00:00Z").toEpochMilli();

  @Test
  void aBasketIsTheSameSetInWhateverOrderItsItemsArrive() {
    History one = likes(DAY + 1, "c", "a", "d", "b");
    History other = likes(DAY + 1, "a", "d", "b", "c");

    assertThat(Sequences.sequence(one, RULES)).isEqualTo(Sequences.sequence(other, RULES));
    assertThat(Profile.of(one, RULES, 0).items()).map(Met::age).containsOnly(0);
  }

  @Test
  void itemsThatShareOnlyADateKeepTheOrderOfTheirArrival() {
    History history = likes(DAY, "c", "a", "d", "b");

    assertThat(Sequences.sequence(history, RULES)).containsExactly("c", "a", "d", "b");
    assertThat(Profile.of(history, RULES, 0).items()).map(Met::age).containsExactly(0, 1, 2, 3);
    assertThat(Interactions.of(Map.of("u", history)).log().rows().get(0).items())
        .containsExactly(2, 0, 3, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"8 9 10 11", "10 11 8 9", "d c b a"})
  void tiesThatCameSortedByIdAreEquallyOldAndInNoCommonOrder(String sorted) {
    String[] ids = sorted.split(" ");
    History history = likes(DAY, ids).with(new Reaction("old", LIKE, 0, 1), 9).history();

    assertThat(Profile.of(history, RULES, 0).items()).map(Met::age).containsExactly(0, 0, 0, 0, 4);
    assertThat(
            LongStream.range(1, 400).mapToObj(t -> Sequences.sequence(likes(t * DAY, ids), RULES)))
        .filteredOn(sequence -> sequence.get(3).equals(ids[3]))
        .hasSizeBetween(70, 130);
  }

  @Test
  void aReactionDatedInTheFutureYieldsToWhateverArrivesAfterIt() {
    Reaction like = new Reaction("a", LIKE, 0, FUTURE);

    assertThat(interests(like, new Reaction("a", DISLIKE, 0, 5))).isEmpty();
    assertThat(interests(like, Reaction.event("a", "unlike", 1, 5))).isEmpty();
    assertThat(interests(like, Reaction.retraction("a", null, 5))).isEmpty();
    assertThat(interests(new Reaction("a", DISLIKE, 0, 5), like)).containsExactly("a");
    assertThat(interests(Reaction.retraction("a", null, FUTURE), like)).containsExactly("a");
  }

  @Test
  void anEventDatedInTheFutureIsNoLaterThanItsArrivalAndStillCountsOnce() {
    Reaction play = Reaction.event("a", "play", 1, FUTURE);
    History history = History.of(List.of(play), 9);

    assertThat(history.items().get(0).time()).isLessThanOrEqualTo(System.currentTimeMillis());
    assertThat(history.with(play.arrivedAt(7), 9)).isNull();
  }

  private static List<String> interests(Reaction... arrivals) {
    return History.of(List.of(arrivals), 9).interests(RULES);
  }

  private static History likes(long time, String... ids) {
    return History.of(Stream.of(ids).map(id -> new Reaction(id, LIKE, 0, time)).toList(), 9);
  }
}
