package io.medley.solvers.personal;

import io.medley.solvers.personal.rank.SharedWork;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Works out in which order the rows of one {@link Page} choose, and what they then get. */
final class PageFilling<T> {
  /** A row's answer. Its members are empty if it failed, and it then wants none. */
  private record Turn<T>(int row, T answer, List<String> members, int wanted) {
    /**
     * The root makes a place in an empty row count for more than one in a row that is nearly full.
     */
    double worth() {
      return wanted == 0 ? 0 : Math.sqrt((double) members.size() / wanted);
    }
  }

  private static final double ROUNDING = 1e-9;

  private final List<Page.Row<T>> rows;
  private final SharedWork work = new SharedWork();

  /** By id, the first row that pins it. */
  private final Map<String, Integer> pinnedBy = new LinkedHashMap<>();

  PageFilling(List<Page.Row<T>> rows) {
    this.rows = rows;
    for (int row = 0; row < rows.size(); row++) {
      for (String pin : rows.get(row).options().pins()) {
        pinnedBy.putIfAbsent(pin, row);
      }
    }
  }

  /** From the top. */
  List<T> answers() {
    List<Turn<T>> turns = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      Turn<T> turn = choose(row, turns, Set.of());
      turns.add(turn);
      if (turn.members().size() < turn.wanted() && row > 0) {
        turns = withLastAhead(turns);
      }
    }
    return turns.stream().sorted(Comparator.comparingInt(Turn::row)).map(Turn::answer).toList();
  }

  /** These turns; or, if that is better, others in which the last row takes what it lacks first. */
  private List<Turn<T>> withLastAhead(List<Turn<T>> turns) {
    Turn<T> starved = turns.get(turns.size() - 1);
    Turn<T> alone = choose(starved.row(), List.of(), Set.of());
    if (alone.members().size() <= starved.members().size()) {
      return turns;
    }
    List<Turn<T>> above = turns.subList(0, turns.size() - 1);
    Turn<T> modest = choose(starved.row(), above, leastMissed(above, alone, starved));
    // That falls short where the rows above have other variants of the items that it needs.
    List<Turn<T>> other =
        new ArrayList<>(List.of(modest.members().size() < alone.members().size() ? alone : modest));
    for (Turn<T> earlier : above) {
      other.add(choose(earlier.row(), other, Set.of()));
    }
    return worth(other) > worth(turns) + ROUNDING ? other : turns;
  }

  /**
   * As many of the items that a row would take alone as it lacks: the furthest back in their rows.
   */
  private Set<String> leastMissed(List<Turn<T>> above, Turn<T> alone, Turn<T> starved) {
    Map<String, Integer> places = new HashMap<>();
    above.forEach(turn -> turn.members().forEach(id -> places.put(id, turn.members().indexOf(id))));
    return alone.members().stream()
        .filter(places::containsKey)
        .sorted(Comparator.comparingInt(id -> -places.getOrDefault(id, 0)))
        .limit(alone.members().size() - starved.members().size())
        .collect(Collectors.toSet());
  }

  /** The row's turn after these others, which give some of their items up. */
  private Turn<T> choose(int number, List<Turn<T>> before, Set<String> givenUp) {
    List<String> taken = new ArrayList<>();
    before.forEach(turn -> taken.addAll(turn.members()));
    taken.removeAll(givenUp);
    pinnedBy.forEach(
        (pin, row) -> {
          if (row != number && before.stream().noneMatch(turn -> turn.row() == row)) {
            taken.add(pin);
          }
        });
    Page.Row<T> row = rows.get(number);
    T answer = row.choose().apply(row.request().besides(taken, work));
    List<String> members = row.members().apply(answer);
    return members == null
        ? new Turn<>(number, answer, List.of(), 0)
        : new Turn<>(number, answer, members, row.options().size());
  }

  private double worth(List<Turn<T>> turns) {
    return turns.stream().mapToDouble(Turn::worth).sum();
  }
}
