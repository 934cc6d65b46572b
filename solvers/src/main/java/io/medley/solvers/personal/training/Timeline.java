package io.medley.solvers.personal.training;

import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** One user's events in order of time, from which their history at any moment can be had again. */
final class Timeline {
  private final Row history;

  /** As a row in which an item has a place for each time that it was met. */
  private final Row events;

  Timeline(Row history) {
    this.history = history;
    int count = history.length();
    for (Log.Earlier earlier : history.earlier()) {
      count += earlier.times().length;
    }
    events = count == history.length() ? history : spread(history, count);
  }

  Row events() {
    return events;
  }

  /** How many events came before this time. */
  int countBefore(long time) {
    int count = events.length();
    while (count > 0 && events.times()[count - 1] >= time) {
      count--;
    }
    return count;
  }

  /** The history that the first so many events had left. */
  Row after(int count) {
    if (count == events.length()) {
      return history;
    } else if (events.length() == history.length()) {
      return history.at(IntStream.range(0, count).toArray());
    }
    Map<Integer, Integer> latest = new HashMap<>();
    for (int event = 0; event < count; event++) {
      latest.put(events.items()[event], event);
    }
    Row then = events.at(latest.values().stream().mapToInt(event -> event).sorted().toArray());
    for (int i = 0; i < then.length(); i++) {
      Log.Earlier all = then.earlier()[i];
      int found = Arrays.binarySearch(all.times(), then.times()[i]);
      if (found >= 0) {
        then.earlier()[i] =
            new Log.Earlier(Arrays.copyOf(all.times(), found), Arrays.copyOf(all.weights(), found));
      }
    }
    return then;
  }

  /** The case that hides the events from one place up to, but not including, another. */
  Case hiding(int from, int to) {
    return new Case(after(from), events.at(IntStream.range(from, to).toArray()));
  }

  /** The case that hides so many events and the rest of the last one's basket, up to an end. */
  Case hidingBaskets(int from, int count, int end) {
    int to = Math.min(end, from + count);
    while (to < end && !events.startsBasket(to)) {
      to++;
    }
    return hiding(from, to);
  }

  private static Row spread(Row history, int count) {
    Row all = Row.ofLength(count, history.tiesAreOrdered());
    int next = 0;
    for (int i = 0; i < history.length(); i++) {
      Log.Earlier earlier = history.earlier()[i];
      for (int turn = 0; turn <= earlier.times().length; turn++) {
        boolean last = turn == earlier.times().length;
        all.items()[next] = history.items()[i];
        all.weights()[next] = last ? history.weights()[i] : earlier.weights()[turn];
        all.times()[next] = last ? history.times()[i] : earlier.times()[turn];
        all.earlier()[next++] = earlier;
      }
    }
    return all.at(
        IntStream.range(0, count)
            .boxed()
            .sorted(Comparator.comparingLong(event -> all.times()[event]))
            .mapToInt(event -> event)
            .toArray());
  }
}
