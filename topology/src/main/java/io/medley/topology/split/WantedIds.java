package io.medley.topology.split;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The ids that any of several lists names, kept up to date at the cost of the list that changes. A
 * list may be for one feed, which it names by its token.
 */
final class WantedIds {
  /** Stands for the token of a list that is for no feed in particular. */
  static final String NO_FEED = "";

  /** By id, the token of each list that names it. */
  private final Map<String, List<String>> lists = new HashMap<>();

  private final Consumer<String> onChange;

  /** The consumer is given each id that begins or ceases to be wanted, for a feed or at all. */
  WantedIds(Consumer<String> onChange) {
    this.onChange = onChange;
  }

  /** One list has changed. */
  void replace(String token, Collection<String> before, Collection<String> after) {
    for (String id : after) {
      List<String> tokens = lists.computeIfAbsent(id, unused -> new ArrayList<>(2));
      if (makesADifference(token, tokens)) {
        onChange.accept(id);
      }
      tokens.add(token);
    }
    for (String id : before) {
      List<String> tokens = Objects.requireNonNull(lists.get(id));
      tokens.remove(token);
      if (makesADifference(token, tokens)) {
        onChange.accept(id);
      }
      if (tokens.isEmpty()) {
        lists.remove(id);
      }
    }
  }

  Set<String> all() {
    return lists.keySet();
  }

  /** The tokens of the feeds that an id is wanted for. */
  Set<String> feedsOf(String id) {
    Set<String> tokens = new HashSet<>(lists.getOrDefault(id, List.of()));
    tokens.remove(NO_FEED);
    return tokens;
  }

  private static boolean makesADifference(String token, List<String> others) {
    return token.equals(NO_FEED) ? others.isEmpty() : !others.contains(token);
  }
}
