package io.medley.solvers.personal.training;

import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An earlier moment of a log, one for everybody, and the period that followed it.
 *
 * @param start the first time that is hidden, and {@code end} the first after the period
 */
record Cut(long start, long end) {
  /** The shares of all events that come before each cut. A period lasts until the next cut. */
  private static final double[] SHARES = {0.67, 0.78, 0.89};

  /** In all periods together. With fewer, cuts teach less than each user's last items do. */
  private static final int FEWEST_RETURNING_USERS = 150;

  private static final int MOST_CLICKS_OF_A_USER = 5;

  /** Oldest first. There are none unless enough users are active on both sides of them. */
  static List<Cut> of(Log log) {
    long[] times = log.rows().stream().flatMapToLong(Row::allTimes).sorted().toArray();
    long[] starts =
        Arrays.stream(SHARES).mapToLong(share -> times[(int) (share * times.length)]).toArray();
    List<Cut> cuts = new ArrayList<>();
    for (int i = 0; i < starts.length; i++) {
      cuts.add(new Cut(starts[i], i + 1 < starts.length ? starts[i + 1] : Long.MAX_VALUE));
    }
    cuts.removeIf(cut -> cut.start == cut.end || cut.start == times[0]);
    long returning =
        cuts.stream().mapToLong(cut -> log.rows().stream().filter(cut::returns).count()).sum();
    return cuts.size() > 1 && returning >= FEWEST_RETURNING_USERS ? cuts : List.of();
  }

  /** The log as it was. */
  Log before(Log log) {
    return log.withRows(
        log.rows().stream()
            .map(Timeline::new)
            .map(user -> user.after(user.countBefore(start)))
            .filter(row -> row.length() > 0)
            .toList());
  }

  /** For each user who came back in the period, their history at the cut and all that they did. */
  Stream<Case> visits(Log log) {
    return active(log).stream()
        .filter(this::returns)
        .map(Timeline::new)
        .map(user -> user.hiding(user.countBefore(start), user.countBefore(end)));
  }

  /** Histories at moments within the period, drawn by a fixed seed, and the next few events. */
  Stream<Case> clicks(Log log) {
    List<Row> active = active(log);
    return IntStream.range(0, MOST_CLICKS_OF_A_USER * active.size())
        .mapToObj(turn -> click(active.get(turn % active.size()), turn / active.size()))
        .filter(Objects::nonNull);
  }

  /** Null if the user has too few events in the period for so many cases. */
  private @Nullable Case click(Row row, int round) {
    Timeline user = new Timeline(row);
    int first = user.countBefore(start);
    int last = user.countBefore(end);
    List<Integer> places =
        IntStream.range(first + 1, last)
            .filter(user.events()::startsBasket)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(places, new Random(Arrays.hashCode(row.times())));
    return round < places.size()
        ? user.hidingBaskets(places.get(round), Case.clicksHidden(places.get(round)), last)
        : null;
  }

  /**
   * The users of the period, the earliest first. In a service the model is never old, so where not
   * all can be used, those who came soon after the cut are the truest.
   */
  private List<Row> active(Log log) {
    return log.rows().stream()
        .filter(this::isActive)
        .map(row -> Map.entry(row.allTimes().filter(time -> time >= start).min().orElse(end), row))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .toList();
  }

  private boolean returns(Row row) {
    return isActive(row) && row.allTimes().anyMatch(time -> time < start);
  }

  private boolean isActive(Row row) {
    return row.times()[row.length() - 1] >= start
        && row.allTimes().anyMatch(time -> time >= start && time < end);
  }
}
