package io.medley.app.evaluate;

import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Weigher;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A user who has something to foresee.
 *
 * @param profile the training history, at the moment of the first held-out reaction
 * @param hits the held-out items that the user liked, and that a set was free to hold
 */
record TestUser(Profile profile, Set<String> hits) {

  /**
   * The users of a split, by name. A hit is a good rating, or an event that weighs more than a
   * view. In a log that has neither ratings nor such events, whatever has a positive weight is one.
   */
  static List<TestUser> allOf(
      Split split, Map<String, History> training, FeedbackRules rules, double goodRating) {
    Weigher weigher = new Weigher(rules);
    double view = rules.weight("view");
    RatingScale scale = Objects.requireNonNullElse(rules.scale(), RatingScale.FIVE_STARS);
    Predicate<Reaction> rated = one -> isRating(one) && !scale.isUnrated(one.value());
    Predicate<Reaction> strong =
        one -> !isRating(one) && weigher.unitWeight(one) > view && !one.retracts();
    boolean graded =
        Stream.of(split.training(), split.heldOut())
            .flatMap(part -> part.values().stream().flatMap(List::stream))
            .anyMatch(one -> rated.test(one) || strong.test(one));
    Predicate<ItemHistory> liked =
        item -> {
          List<Reaction> all = item.reactions();
          if (item.isPlain() && rated.test(all.get(0))) {
            return all.get(0).value() >= goodRating;
          }
          Predicate<Reaction> good = one -> rated.test(one) && one.value() >= goodRating;
          return weigher.weight(item) > 0 && (!graded || all.stream().anyMatch(good.or(strong)));
        };
    List<TestUser> users = new ArrayList<>();
    new TreeMap<>(split.heldOut())
        .forEach(
            (user, later) -> {
              History earlier = training.getOrDefault(user, History.EMPTY);
              long now = later.stream().mapToLong(Reaction::time).min().orElseThrow();
              Profile profile = Profile.of(earlier, rules, now);
              Set<String> hits =
                  History.of(later, Integer.MAX_VALUE, rules).items().stream()
                      .filter(liked)
                      .map(ItemHistory::item)
                      .filter(id -> !profile.blocks(id))
                      .collect(Collectors.toSet());
              if (!hits.isEmpty()) {
                users.add(new TestUser(profile, hits));
              }
            });
    return users;
  }

  /** Whether they had met nothing in the training part. */
  boolean isNew() {
    return profile.items().isEmpty();
  }

  private static boolean isRating(Reaction reaction) {
    return reaction.kind() == Reaction.Kind.RATING && !reaction.retracts();
  }
}
