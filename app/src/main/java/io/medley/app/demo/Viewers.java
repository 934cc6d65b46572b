package io.medley.app.demo;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.tables.Printable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The users whom the demo follows, and their simulated reactions. They are the first users of the
 * ratings, or without ratings, made-up ones who each like a few items of one label.
 */
final class Viewers {
  private static final int FOLLOWED = 2;
  private static final int FIRST_LIKES = 4;
  private static final int NAMED = 3;
  private static final List<FeedbackKind> HABIT =
      List.of(FeedbackKind.LIKE, FeedbackKind.VIEW, FeedbackKind.LIKE, FeedbackKind.DISLIKE);

  record Act(String user, Impression shown, Feedback feedback, String story) {}

  private final Map<String, List<Feedback>> pasts = new LinkedHashMap<>();
  private final Map<String, List<String>> firstOfLabel = new LinkedHashMap<>();
  private final Map<String, Integer> sizes = new HashMap<>();
  private int turn;

  void rememberItem(Key key, Item item) {
    String label = item.getLabels().isEmpty() ? "" : item.getLabels().get(0);
    sizes.merge(label, 1, Integer::sum);
    List<String> first = firstOfLabel.computeIfAbsent(label, unused -> new ArrayList<>());
    if (first.size() < FIRST_LIKES) {
      first.add(key.name());
    }
  }

  void rememberRating(String user, Feedback feedback) {
    if (pasts.size() < FOLLOWED || pasts.containsKey(user)) {
      pasts.computeIfAbsent(user, unused -> new ArrayList<>()).add(feedback);
    }
  }

  /**
   * Makes viewers up if the data has none, and returns the feedback that is to be sent for them.
   */
  Map<String, List<Feedback>> simulateIfNone() {
    if (!pasts.isEmpty()) {
      return Map.of();
    }
    firstOfLabel.entrySet().stream()
        .sorted(Comparator.comparing(label -> -sizes.getOrDefault(label.getKey(), 0)))
        .limit(FOLLOWED)
        .forEach(
            label ->
                pasts.put(
                    "viewer-" + (pasts.size() + 1),
                    label.getValue().stream()
                        .map(id -> feedback(id, FeedbackKind.LIKE, null))
                        .toList()));
    return pasts;
  }

  /** One of the viewers, or empty text if there is none. */
  String first() {
    return pasts.keySet().stream().findFirst().orElse("");
  }

  /** Further viewers, who are not followed. */
  Crowd crowd() {
    return new Crowd(firstOfLabel);
  }

  boolean follows(String user) {
    return pasts.containsKey(user);
  }

  /** A line about each viewer's past. */
  List<String> introductions(UnaryOperator<String> nameOfItem) {
    List<String> lines = new ArrayList<>();
    pasts.forEach(
        (user, past) -> {
          String favourites =
              past.stream()
                  .filter(one -> one.getKind() != FeedbackKind.DISLIKE)
                  .sorted(
                      Comparator.comparing(
                              (Feedback one) -> one.getValue() == null ? 0 : -one.getValue())
                          .thenComparing(
                              one -> one.getTimestamp() == null ? 0 : -one.getTimestamp()))
                  .limit(NAMED)
                  .map(one -> nameOfItem.apply(one.getItem()))
                  .collect(Collectors.joining("; "));
          lines.add(
              String.format(
                  Locale.ROOT,
                  "following user %s, with %,d in their history, among them %s",
                  Printable.of(user),
                  past.size(),
                  favourites));
        });
    return lines;
  }

  /** The next viewer's reaction to the top of their own set. */
  Optional<Act> next(Function<String, @Nullable Selection> setOfUser) {
    String user = List.copyOf(pasts.keySet()).get(turn % pasts.size());
    FeedbackKind kind = HABIT.get((turn / pasts.size() + turn % pasts.size()) % HABIT.size());
    turn++;
    String verb = " " + kind.name().toLowerCase(Locale.ROOT) + "s ";
    Selection set = setOfUser.apply(user);
    return set == null
        ? Optional.empty()
        : set.getItems().stream()
            .findFirst()
            .map(
                top ->
                    new Act(
                        user,
                        Crowd.impressionOf(set),
                        feedback(top.getId(), kind, set.getId()),
                        "user "
                            + Printable.of(user)
                            + verb
                            + Traffic.name(top.getId(), top.getTitle())));
  }

  static Feedback feedback(String item, FeedbackKind kind, @Nullable String selection) {
    return new Feedback(item, kind, null, null, null, null, false, selection);
  }
}
