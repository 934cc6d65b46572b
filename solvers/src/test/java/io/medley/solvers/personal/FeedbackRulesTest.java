package io.medley.solvers.personal;

import static io.medley.solvers.personal.Reaction.Kind.DISLIKE;
import static io.medley.solvers.personal.Reaction.Kind.LIKE;
import static io.medley.solvers.personal.Reaction.Kind.RATING;
import static io.medley.solvers.personal.Reaction.Kind.VIEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.RatingCensus;
import io.medley.solvers.personal.feedback.Weigher;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedbackRulesTest {
  private FeedbackRules rules = FeedbackRules.DEFAULT;

  @Test
  void commonEventsHaveWeightsInAnySpellingAndAnUnknownOneIsAView() {
    assertThat(weight(event("Add_To_Cart", 1))).isStrictlyBetween(0.4, 1.0);
    assertThat(weight(event("TRANSACTION", 1))).isOne();
    assertThat(weight(event("skip", 1))).isNegative();
    assertThat(weight(event("hover", 1))).isEqualTo(weight(plain(VIEW, 0, 1)));
    assertThat(weight(new Reaction("a", DISLIKE, 1, 1, "meh", 0, false))).isNegative();
    assertThat(rules.knows("hover")).isFalse();
    assertThat(FeedbackRules.eventName("-1")).isNotEqualTo(FeedbackRules.eventName("1"));
  }

  @Test
  void newWeightsApplyToAHistoryThatWasMadeBeforeThem() {
    History history = History.of(List.of(event("hover", 1)), 9);
    FeedbackRules later = new FeedbackRules(Map.of("Hover", -2.0), null, null);

    assertThat(history.interests(rules)).containsExactly("a");
    assertThat(Profile.of(history, later, 0).items().get(0).weight()).isEqualTo(-2);
    assertThat(Interactions.of(Map.of("u", history), later).log().matrix().pairs()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "purchase view, 1",
    "purchase skip, 1",
    "view cart click, 0.7",
    "like view skip, 1",
    "dislike view cart, -0.5",
    "like dislike, -0.5",
    "dislike like like, 1",
    "purchase dislike, -0.5",
    "dislike purchase, 1",
    "play skip, -0.4",
    "purchase refund, -1",
    "like unlike, 0",
    "addtocart removefromcart, 0"
  })
  void aWeakerEventNeverUndoesAStrongerOneWhateverTheOrderOfArrival(String names, double weight) {
    List<Reaction> events = new ArrayList<>();
    Arrays.stream(names.split(" ")).forEach(name -> events.add(event(name, 1 + events.size())));

    assertThat(weight(events.toArray(Reaction[]::new))).isEqualTo(weight);
    Collections.reverse(events);
    assertThat(weight(events.toArray(Reaction[]::new))).isEqualTo(weight);
  }

  @Test
  void amountsCountOnALogScale() {
    double ten = weight(Reaction.event("a", "play", 10, 1));
    double hundred = weight(Reaction.event("a", "play", 100, 1));

    assertThat(hundred - ten).isCloseTo(ten - weight(event("play", 1)), within(1e-9)).isPositive();
    assertThat(weight(Reaction.event("a", "play", 0.1, 1))).isStrictlyBetween(0.0, 0.4);
    assertThat(weight(event("buy", 1), Reaction.event("a", "buy", -1, 2))).isLessThan(0.4);
  }

  @Test
  void repeatsAddUpInBoundedSpaceAndRedeliveriesDoNot() {
    List<Reaction> plays = IntStream.rangeClosed(1, 500).mapToObj(t -> event("play", t)).toList();
    History history = History.of(plays, 9);

    assertThat(weight(plays.toArray(Reaction[]::new)))
        .isEqualTo(weight(Reaction.event("a", "play", 500, 1)));
    assertThat(history.reactionCount()).isEqualTo(ItemHistory.MOST_REPEATS);
    assertThat(plays).allMatch(again -> history.with(again, 9) == null);
  }

  @Test
  void anIdTellsARepeatFromARedeliveryWhateverTheTimes() {
    Reaction first = new Reaction("a", VIEW, 1, 5, "play", 71, false);
    Reaction second = new Reaction("a", VIEW, 1, 5, "play", 72, false);

    assertThat(weight(first, second, first.at(9)))
        .isEqualTo(weight(Reaction.event("a", "play", 2, 5)));
  }

  @Test
  void eventsGiveOneWeightInAnyOrderAndHoweverOftenTheyAreDelivered() {
    Random random = new Random(4);
    String[] names = {"view", "play", "skip", "cart", "purchase", "like", "dislike", "unlike"};
    for (int trial = 0; trial < 300; trial++) {
      List<Reaction> events = new ArrayList<>();
      for (int time = 1; time <= 12; time++) {
        String name = names[random.nextInt(names.length)];
        events.add(
            random.nextInt(5) > 0
                ? Reaction.event("a", name, 1 + random.nextInt(3), time)
                : Reaction.retraction("a", random.nextInt(4) == 0 ? null : name, time));
      }
      List<ItemHistory> inOrder = History.of(events, 9).items();
      events.addAll(List.copyOf(events));
      Collections.shuffle(events, random);

      assertThat(History.of(events, 9).items()).isEqualTo(inOrder);
    }
  }

  @ParameterizedTest
  @CsvSource({"0..1, 1, 0, 0", "1..5, 5, 1, 2", "1..10, 9, 1, 3", "-10..10, 7, -9.5, -0.3"})
  void theLowEndOfAScaleDrawsNothingInNorIsItLearnedFrom(
      String scale, double high, double lowest, double low) {
    LearnedCatalog catalog = new LearnedCatalog(100);
    IntStream.range(0, 4).forEach(i -> catalog.put(CatalogItem.of("h" + i, List.of(), 1, i / 9f)));
    IntStream.range(0, 3).forEach(i -> catalog.put(CatalogItem.of("c" + i, List.of(), i / 9f, 1)));
    History history =
        History.of(
            List.of(
                new Reaction("c0", RATING, high, 1),
                new Reaction("h0", RATING, lowest, 2),
                new Reaction("h1", RATING, low, 3)),
            9);

    assertThat(RatingCensus.of(List.of(history)).scale()).isEqualTo(RatingScale.parse(scale));
    assertThat(catalog.recommender(Options.builder().build()).top(history, 2))
        .containsExactlyInAnyOrder("c1", "c2");
    assertThat(Interactions.of(Map.of("u", history)).log().matrix().ids()).containsExactly("c0");
  }

  @ParameterizedTest
  @CsvSource({"1..10, -1", "1..5, -9", "0..4, -1", "1..5, 99", "-10..10, 99", "-10..10, -999"})
  void aNumberThatCannotBeOnTheScaleIsAViewAndLeavesAnOpinionStanding(String scale, double none) {
    rules = rules.orScale(RatingScale.parse(scale));

    assertThat(weight(plain(RATING, none, 1))).isEqualTo(0.4);
    assertThat(weight(plain(RATING, 10, 1), plain(RATING, none, 2))).isOne();
  }

  @Test
  void zeroIsAViewBelowALongerScaleAndANoOnAScaleThatHoldsIt() {
    rules = rules.orScale(RatingScale.parse("1..10"));
    assertThat(weight(plain(RATING, 0, 1))).isEqualTo(0.4);
    assertThat(weight(plain(RATING, 10, 1), plain(RATING, 0, 2))).isOne();
    assertThat(weight(plain(RATING, 0, 2), plain(RATING, 1, 1))).isNegative();

    rules = FeedbackRules.DEFAULT.orScale(RatingScale.BINARY);
    assertThat(weight(plain(RATING, 1, 1), plain(RATING, 0, 2))).isNegative();
    assertThat(weight(plain(RATING, 1, 1), plain(RATING, 0, 2), plain(RATING, 1, 3))).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "1 1 1, 0..1",
    "0 1 2, 0..2",
    "0.5 3 4.5, 1..5",
    "0 0 0 8 10, 1..10",
    "-1 1, -1..1",
    "-1 4 5, 1..5",
    "1 4 7, 1..7",
    "-9 1 2 4 5, 1..5",
    "3 4 5 99 99, 1..5",
    "-9.5 -2 6 99, -10..10",
    "0 0.25 0.5 0.75 1, 0..1",
    "0 0 0.003 0.01 0.2 1, counts",
    "1 1.02 1.3 5, counts",
    "55 70 90, 1..100",
    "1 2 3 40, counts",
    "12 9000, counts"
  })
  void theScaleIsFoundDespiteAStrayValue(String values, String scale) {
    RatingCensus census = new RatingCensus();
    for (int i = 0; i < 200; i++) {
      Arrays.stream(values.split(" ")).mapToDouble(Double::parseDouble).forEach(census::add);
    }
    census.add(-999);

    assertThat(census.scale()).hasToString(scale);
  }

  @Test
  void theModelCarriesTheScaleAfterBytesThatTheFirstFormatHad() {
    byte[] bytes = Model.ofScale(RatingScale.BINARY).toBytes();

    assertThat(Model.fromBytes(bytes).scale()).isEqualTo(RatingScale.BINARY);
    assertThat(bytes).startsWith(Model.EMPTY.toBytes());
  }

  @Test
  void oneReactionCanBeTakenBackAndStaysSoWhenDeliveredAgain() {
    Reaction like = plain(LIKE, 0, 2);
    Reaction unliked = Reaction.retraction("a", "like", 3);

    assertThat(weight(event("cart", 1), like, unliked, like)).isEqualTo(0.7);
    assertThat(weight(like, unliked, like.at(4))).isOne();
    assertThat(History.of(List.of(like, Reaction.retraction("a", null, 3)), 9).isEmpty()).isTrue();
  }

  @Test
  void anEventIsTakenBackAloneByItsIdAndItsAmount() {
    Reaction first = new Reaction("a", VIEW, 2, 1, "purchase", 11, false);
    Reaction second = new Reaction("a", VIEW, 3, 2, "purchase", 12, false);
    Reaction ofSecond = new Reaction("a", VIEW, 3, 5, "purchase", 12, true);
    Reaction withoutAmount = new Reaction("a", VIEW, 0, 5, "purchase", 13, true);

    assertThat(weight(first, second, ofSecond, second, ofSecond)).isEqualTo(weight(first));
    assertThat(History.of(List.of(first, second, withoutAmount), 9).isEmpty()).isTrue();
  }

  @Test
  void anItemReturnsOnceItHasRestedUnlessTheUserTurnedItDown() {
    rules = new FeedbackRules(Map.of(), Duration.ofMillis(100), null);
    List<Reaction> reactions =
        List.of(plain(LIKE, 0, 10), plain(VIEW, 0, 50), new Reaction("b", DISLIKE, 0, 1));
    History history = History.of(reactions, 9, rules);

    assertThat(Profile.of(history, rules, 149).blocks("a")).isTrue();
    assertThat(Profile.of(history, rules, 149).nextReturn()).isEqualTo(150);
    assertThat(Profile.of(history, rules, 150).blocks("a")).isFalse();
    assertThat(Profile.of(history, rules, 9_999).blocks("b")).isTrue();
    assertThat(Profile.of(history, FeedbackRules.DEFAULT, 9_999).blocks("a")).isTrue();
  }

  @Test
  void badRulesAreRefusedWithTheCause() {
    assertThatThrownBy(() -> new FeedbackRules(Map.of("buy", Double.NaN), null, null))
        .hasMessageContaining("buy");
    assertThatThrownBy(() -> new FeedbackRules(Map.of("Buy", 1.0, "buy", 2.0), null, null))
        .hasMessageContaining("two weights");
    assertThatThrownBy(() -> new FeedbackRules(Map.of(), Duration.ofDays(-1), null))
        .hasMessageContaining("repeatAfter");
    assertThatThrownBy(() -> RatingScale.parse("5..1")).hasMessageContaining("lower");
  }

  private double weight(Reaction... arrivals) {
    return new Weigher(rules).weight(History.of(List.of(arrivals), 9, rules).items().get(0));
  }

  private static Reaction event(String name, long time) {
    return Reaction.event("a", name, 1, time);
  }

  private static Reaction plain(Reaction.Kind kind, double value, long time) {
    return new Reaction("a", kind, value, time);
  }
}
