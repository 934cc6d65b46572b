package io.medley.app.evaluate;

import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Chronology;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.Weigher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Each user's reactions in two parts. Reactions to one item stay together, unless the rules let
 * items return or the split is at one moment for everybody.
 *
 * @param training what is learned from, for every user who has any
 * @param heldOut the rest, for every user who has any
 */
record Split(Map<String, List<Reaction>> training, Map<String, List<Reaction>> heldOut) {
  private static final int HELD_OUT_ONE_IN = 5;

  /** Reactions that go to the same part, and their place in the draw. */
  private record Unit(List<Reaction> reactions, long time, String draw) {}

  /**
   * Splits the reactions by their {@link Chronology}. Each part keeps their order of arrival.
   *
   * @param seed decides the random split, and the order of reactions where that is unknown
   */
  static Split of(Map<String, List<Reaction>> log, SplitKind kind, FeedbackRules rules, long seed) {
    Split split = new Split(new HashMap<>(), new HashMap<>());
    if (kind == SplitKind.TIME) {
      long cutoff = cutoff(log);
      log.forEach((user, all) -> all.forEach(one -> split.add(user, one, one.time() >= cutoff)));
      return split;
    }
    log.forEach(
        (user, all) -> {
          List<Unit> units = ordered(user, all, kind, rules, seed);
          int heldOut =
              kind == SplitKind.LAST_ITEM
                  ? (units.size() > 1 ? 1 : 0)
                  : units.size() / HELD_OUT_ONE_IN;
          Set<Reaction> later = Collections.newSetFromMap(new IdentityHashMap<>());
          units
              .subList(units.size() - heldOut, units.size())
              .forEach(unit -> later.addAll(unit.reactions()));
          all.forEach(one -> split.add(user, one, later.contains(one)));
        });
    return split;
  }

  /** Whether some user has reactions at two different times, so that "later" means something. */
  static boolean hasTimes(Map<String, List<Reaction>> log) {
    return log.values().stream()
        .anyMatch(all -> all.stream().anyMatch(one -> one.time() != all.get(0).time()));
  }

  /** The training part as the service would hold it. */
  Map<String, History> histories(FeedbackRules rules) {
    Map<String, History> histories = new HashMap<>();
    training.forEach(
        (user, all) -> histories.put(user, History.of(all, History.DEFAULT_LIMIT, rules)));
    return histories;
  }

  private void add(String user, Reaction reaction, boolean isHeldOut) {
    (isHeldOut ? heldOut : training).computeIfAbsent(user, u -> new ArrayList<>()).add(reaction);
  }

  static long[] sortedTimes(Map<String, List<Reaction>> log) {
    return log.values().stream().flatMap(List::stream).mapToLong(Reaction::time).sorted().toArray();
  }

  private static long cutoff(Map<String, List<Reaction>> log) {
    long[] times = sortedTimes(log);
    int heldOut = times.length / HELD_OUT_ONE_IN;
    return heldOut == 0 ? Long.MAX_VALUE : Math.max(1, times[times.length - heldOut]);
  }

  private static List<Unit> ordered(
      String user, List<Reaction> all, SplitKind kind, FeedbackRules rules, long seed) {
    boolean random = kind == SplitKind.RANDOM;
    Function<String, String> draw = item -> Interactions.pseudonym(seed + "/" + user + "/" + item);
    Map<String, List<Reaction>> byItem =
        all.stream().collect(Collectors.groupingBy(Reaction::item));
    List<Unit> units = new ArrayList<>();
    Chronology chronology =
        Chronology.of(History.of(all, Integer.MAX_VALUE, rules).items(), new Weigher(rules));
    for (ItemHistory item : chronology.items()) {
      List<Reaction> own = byItem.getOrDefault(item.item(), List.of());
      long time = random ? Reaction.UNKNOWN_TIME : item.time();
      boolean drawn = !Chronology.precedes(time, time, chronology.tiesAreOrdered());
      String place = drawn ? draw.apply(item.item()) : "";
      if (time == Reaction.UNKNOWN_TIME || rules.repeatAfter() == null) {
        units.add(new Unit(own, time, place));
      } else {
        own.stream()
            .filter(one -> !one.isImpression())
            .forEach(one -> units.add(new Unit(List.of(one), one.time(), place)));
      }
    }
    units.sort(Comparator.comparingLong(Unit::time).thenComparing(Unit::draw));
    return units;
  }
}
