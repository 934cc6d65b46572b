package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.personal.feedback.CommonEvents;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Weigher;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventNamesTest {
  private static final FeedbackRules RULES = FeedbackRules.DEFAULT;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "like unlike",
        "liked Un-Liked",
        "tweet_liked tweet_unliked",
        "like remove_like",
        "favorite removeFavourite",
        "star unstar",
        "pin unpin",
        "follow unfollow",
        "subscribe subscription_cancelled",
        "add_to_cart remove_from_cart",
        "cart.add cart.remove",
        "add_to_bag item_removed_from_bag",
        "ProductAdded ProductRemoved",
        "add_to_wishlist wishlist_delete",
        "add_to_shelf remove_from_shelf",
        "bookmark unbookmark",
        "install uninstall",
        "vote unvote",
        "upvote unvote",
        "order cancelled",
        "add_to_cart purchase order_canceled",
        "order order cancel cancel",
        "checkout payment_failed",
        "follow stop_following",
        "like undo"
      })
  void anUndoneEventLeavesNoInterestButTheItemStaysMet(String events) {
    assertThat(weight(events)).isZero();
    assertThat(Profile.of(history(events), RULES, 0).blocks("a")).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "view like unlike, 0.4",
    "like unlike like, 1",
    "add_to_cart purchase remove_from_cart, 1",
    "order order cancelled, 1",
    "like follow unfollow, 1",
    "purchase refunded, -1",
    "purchase order_refunded refund_cancelled, 1",
    "order_completed, 1",
    "play play_error, 0.4",
    "view_cart, 0.4"
  })
  void anUndoingEventTakesBackOnlyWhatItNames(String events, double weight) {
    assertThat(weight(events)).isEqualTo(weight);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "not_interested",
        "item_disliked",
        "movie_not_liked",
        "dont_recommend",
        "do_not_show",
        "hide_button_click",
        "report_abuse",
        "marked_as_spam",
        "swipe_left",
        "song_skipped",
        "mute",
        "boring",
        "stop_watching",
        "show_less_like_this",
        "uninterested"
      })
  void aNameWhoseWordsAreAgainstTheItemRepels(String event) {
    assertThat(weight(event)).isNegative();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hover",
        "unlock",
        "unique_view",
        "unmute",
        "run_started",
        "notification_open",
        "annotate",
        "skip_intro",
        "banner_click",
        "impression_click",
        "show_details",
        "casino_play"
      })
  void aNameThatOnlyLooksLikeNoInterestIsAView(String event) {
    assertThat(weight(event)).isEqualTo(CommonEvents.VIEW);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "impression",
        "ad_impressions",
        "shown",
        "show",
        "item_displayed",
        "recommendation_served",
        "view_item_list",
        "not_clicked",
        "shown_not_clicked",
        "email_sent",
        "no_click",
        "email_sent",
        "hide unhide"
      })
  void anItemThatWasOnlyShownOrWasAskedBackIsAsGoodAsUnseen(String events) {
    History history = history(events);

    assertThat(Profile.of(history, RULES, 0).items()).isEmpty();
    assertThat(Interactions.of(Map.of("u", history)).log().rows()).isEmpty();
  }

  @Test
  void anImpressionCountsOnceTheRulesGiveItAWeight() {
    FeedbackRules weighted = new FeedbackRules(Map.of("impression", 0.1), null, null);

    assertThat(history("impression").interests(weighted)).containsExactly("a");
  }

  @Test
  void impressionsNeitherPushOutNorReorderWhatTheUserDid() {
    List<Reaction> arrivals = new ArrayList<>();
    arrivals.add(Reaction.event("a", "click", 1, 1));
    arrivals.add(Reaction.event("b", "click", 1, 2));
    arrivals.add(Reaction.event("a", "impression", 1, 3));
    IntStream.range(4, 9).forEach(i -> arrivals.add(Reaction.event("i" + i, "impression", 1, i)));
    History streamed = History.EMPTY;
    for (Reaction arrival : arrivals) {
      streamed = streamed.with(arrival, 3).history();
    }

    assertThat(streamed.interests(RULES)).containsExactly("a", "b");
    assertThat(History.of(arrivals, 3).items()).isEqualTo(streamed.items());
  }

  @Test
  void onlyANameOfKnownWordsIsKnown() {
    assertThat(List.of("Product Viewed", "remove_from_cart", "impression")).allMatch(RULES::knows);
    assertThat(List.of("United Kingdom", "Undisclosed", "product")).noneMatch(RULES::knows);
  }

  private static double weight(String events) {
    return new Weigher(RULES).weight(history(events).items().get(0));
  }

  private static History history(String events) {
    String[] names = events.split(" ");
    return History.of(
        IntStream.range(0, names.length)
            .mapToObj(i -> Reaction.event("a", names[i], 1, i + 1))
            .toList(),
        9);
  }
}
