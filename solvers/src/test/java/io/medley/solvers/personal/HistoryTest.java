package io.medley.solvers.personal;

import static io.medley.solvers.personal.Reaction.Kind.DISLIKE;
import static io.medley.solvers.personal.Reaction.Kind.LIKE;
import static io.medley.solvers.personal.Reaction.Kind.RATING;
import static io.medley.solvers.personal.Reaction.Kind.VIEW;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class HistoryTest {
  @Test
  void aRepeatedOpinionAndAnOlderViewOrOpinionChangeNothing() {
    History rated = History.of(List.of(new Reaction("a", RATING, 4, 10)), 5);

    assertThat(rated.with(new Reaction("a", RATING, 4, 99), 5)).isNull();
    assertThat(rated.with(new Reaction("a", VIEW, 0, 9), 5)).isNull();
    assertThat(rated.with(new Reaction("a", DISLIKE, 0, 9), 5)).isNull();
  }

  @Test
  void aNewerOpinionReplacesAnOlderOneAndAnOlderView() {
    Reaction changed = new Reaction("a", RATING, 2, 11);
    Reaction liked = new Reaction("b", LIKE, 0, 1);
    List<Reaction> arrivals =
        List.of(new Reaction("a", RATING, 4, 10), new Reaction("b", VIEW, 0, 1), changed, liked);

    assertThat(History.of(arrivals, 5).reactions()).containsExactly(liked, changed);
  }

  @Test
  void aLaterViewMovesTheItemsTimeAndKeepsAnOpinionInEitherOrderOfArrival() {
    Reaction again = new Reaction("a", VIEW, 0, 99);
    Reaction liked = new Reaction("a", LIKE, 0, 10);
    History viewed = History.of(List.of(again.at(10), again), 5);

    assertThat(viewed.items().get(0).reactions()).containsExactly(again);
    assertThat(viewed.with(again, 5)).isNull();
    assertThat(viewed.with(again.at(10), 5)).isNull();
    assertThat(List.of(List.of(liked, again), List.of(again, liked)))
        .extracting(arrivals -> History.of(arrivals, 5).items().get(0).reactions())
        .containsOnly(List.of(liked, again));
  }

  @Test
  void theLimitPushesOutTheOldest() {
    Reaction oldest = new Reaction("a", LIKE, 0, 5);
    History full = History.of(List.of(oldest, new Reaction("b", LIKE, 0, 6)), 2);

    assertThat(full.with(new Reaction("c", VIEW, 0, 7), 2).forgotten()).containsExactly(oldest);
    assertThat(full.with(new Reaction("c", VIEW, 0, 4), 2)).isNull();
  }

  @Test
  void oneAtATimeGivesWhatAllAtOnceGives() {
    Random random = new Random(1);
    List<Reaction> arrivals = new ArrayList<>();
    History history = History.EMPTY;
    for (int i = 0; i < 300; i++) {
      Reaction.Kind kind = Reaction.Kind.values()[random.nextInt(4)];
      arrivals.add(
          new Reaction("i" + random.nextInt(40), kind, random.nextInt(3), random.nextInt(30)));
      History.Step step = history.with(arrivals.get(i), 100);
      history = step == null ? history : step.history();

      assertThat(history.reactions()).isEqualTo(History.of(arrivals, 100).reactions());
    }
  }
}
