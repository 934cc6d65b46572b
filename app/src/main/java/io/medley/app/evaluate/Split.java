package io.medley.app.evaluate;

import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Each user's history with its newest fifth held out.
 *
 * @param training every user's earlier reactions
 * @param relevant the held-out items that were liked, for the users who have any, by name
 */
record Split(Map<String, History> training, Map<String, Set<String>> relevant) {
  private static final int HELD_OUT_ONE_IN = 5;

  /** Where nobody gives an opinion, as in a log of clicks, every held-out item is relevant. */
  static Split of(Map<String, History> histories, double goodRating) {
    boolean opinions =
        histories.values().stream()
            .flatMap(history -> history.reactions().stream())
            .anyMatch(
                one -> one.kind() == Reaction.Kind.LIKE || one.kind() == Reaction.Kind.RATING);
    Predicate<Reaction> liked =
        one ->
            switch (one.kind()) {
              case LIKE -> true;
              case RATING -> one.value() >= goodRating;
              case VIEW -> !opinions;
              case DISLIKE -> false;
            };
    Split split = new Split(new HashMap<>(), new TreeMap<>());
    histories.forEach(
        (user, history) -> {
          List<Reaction> all = history.reactions();
          int kept = all.size() - all.size() / HELD_OUT_ONE_IN;
          split.training.put(user, History.of(all.subList(0, kept), History.DEFAULT_LIMIT));
          Set<String> later =
              all.stream().skip(kept).filter(liked).map(Reaction::item).collect(Collectors.toSet());
          if (!later.isEmpty()) {
            split.relevant.put(user, later);
          }
        });
    return split;
  }
}
