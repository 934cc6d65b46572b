package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The event names that logs commonly use, and what each means unless a catalogue says more. */
@Internal
public final class CommonEvents {
  static final double VIEW = 0.4;
  static final double DISLIKE = -0.5;

  private static final String CART = "cart addtocart addcart addedtocart basket addtobasket";
  private static final String WISH = "wishlist addtowishlist watchlist addtowatchlist";
  private static final String FAVOURITE = "favorite favourite fav favorited favourited";
  private static final String LIKES = "like liked love loved thumbsup upvote";
  private static final String DISLIKES =
      "dislike disliked thumbsdown downvote hide notinterested block";
  private static final String PURCHASES =
      "purchase purchased transaction buy bought order ordered checkout";
  private static final Set<String> RATINGS = words("rating rate rated");
  private static final Set<String> OPINIONS = words(LIKES + " " + DISLIKES + " " + FAVOURITE);

  private static final Map<String, Set<String>> UNDONE =
      Map.of(
          "unlike", words(LIKES),
          "unfavorite", words(FAVOURITE),
          "unfavourite", words(FAVOURITE),
          "removefromcart", words(CART),
          "removefromwishlist", words(WISH),
          "unsave", words("save"),
          "unfollow", words("follow"),
          "unsubscribe", words("subscribe"));

  private record Event(String name, Double weight) {}

  private static final Map<String, Event> EVENTS = new HashMap<>();

  static {
    add(1, LIKES, FAVOURITE, PURCHASES, "subscribe follow");
    add(0.7, CART, WISH, "save bookmark share download install complete completed finish comment");
    add(VIEW, "view viewed pageview pv detailview productview productviewed viewitem visit open");
    add(VIEW, "click clicked tap read play played listen watch watched stream count");
    add(VIEW, String.join(" ", UNDONE.keySet()));
    add(-VIEW, "skip skipped dismiss");
    add(DISLIKE, DISLIKES);
    add(-1, "return returned refund");
  }

  private CommonEvents() {}

  /** Whether the name, in its one spelling, says that the event's value is a rating. */
  public static boolean isRating(String name) {
    return RATINGS.contains(name);
  }

  static @Nullable Double weight(String name) {
    Event event = EVENTS.get(name);
    return event == null ? null : event.weight();
  }

  /** Whether the event states what the user thinks, so that saying it twice adds nothing. */
  static boolean isOpinion(String name) {
    return OPINIONS.contains(name);
  }

  /** The events that this one cancels, as {@code unlike} does a like. */
  static Set<String> undoneBy(String name) {
    return UNDONE.getOrDefault(name, Set.of());
  }

  /** An equal string; for a common name always the same one, which saves memory in histories. */
  static String shared(String name) {
    Event event = EVENTS.get(name);
    return event == null ? name : event.name();
  }

  private static void add(double weight, String... names) {
    words(String.join(" ", names)).forEach(name -> EVENTS.put(name, new Event(name, weight)));
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }
}
