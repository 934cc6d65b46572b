package io.medley.solvers.personal.training;

import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.feedback.Chronology;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * For a log that cannot be {@linkplain Cut cut at one moment}: some users' newest items are hidden.
 *
 * @param rest the log without those items
 */
record LastItems(Log rest, List<Case> cases) {
  static LastItems of(Log log, int mostUsers) {
    int[] users = sample(log, mostUsers);
    List<Row> rows = new ArrayList<>(log.rows());
    List<Case> cases = new ArrayList<>();
    long inIdOrder = Arrays.stream(users).filter(u -> isInIdOrder(rows.get(u), log.ids())).count();
    // Rows without times take their order from the file, which may have been sorted by item.
    boolean sortedByItem = inIdOrder > Chronology.SORTED_SHARE * users.length;
    for (int user : users) {
      Row row = rows.get(user);
      boolean ordered =
          !sortedByItem && Chronology.precedes(row.times()[0], lastTime(row), row.tiesAreOrdered());
      Case split = ordered ? newestHidden(row) : randomHidden(row, log.ids(), user);
      cases.add(split);
      rows.set(user, split.known());
    }
    return new LastItems(log.withRows(rows), cases);
  }

  /** Half are the users who were active last, and half are drawn evenly from the others. */
  private static int[] sample(Log log, int most) {
    List<Row> rows = log.rows();
    int[] latestFirst =
        IntStream.range(0, rows.size())
            .filter(user -> rows.get(user).interests().length > 1)
            .boxed()
            .sorted(
                Comparator.comparing(user -> lastTime(rows.get(user)), Comparator.reverseOrder()))
            .mapToInt(user -> user)
            .toArray();
    int latest = Math.min(most / 2, latestFirst.length);
    // The rows are in the order of pseudonyms, which is as good as random.
    IntStream others = Arrays.stream(latestFirst).skip(latest).sorted().limit(most - latest);
    return IntStream.concat(Arrays.stream(latestFirst).limit(latest), others).sorted().toArray();
  }

  private static long lastTime(Row row) {
    return row.times()[row.length() - 1];
  }

  private static Case newestHidden(Row row) {
    Timeline user = new Timeline(row);
    int events = user.events().length();
    return user.hiding(events - Case.clicksHidden(events), events);
  }

  /** For a history with no true order, whose last items are merely those with the highest ids. */
  private static Case randomHidden(Row row, List<String> ids, int seed) {
    String[] draws = new String[row.length()];
    Arrays.setAll(draws, i -> Interactions.pseudonym(seed + "/" + ids.get(row.items()[i])));
    int[] places =
        IntStream.range(0, draws.length)
            .boxed()
            .sorted(Comparator.comparing(place -> draws[place]))
            .mapToInt(place -> place)
            .toArray();
    int known = places.length - Case.clicksHidden(places.length);
    Arrays.sort(places, 0, known);
    return new Case(
        row.at(Arrays.copyOf(places, known)),
        row.at(Arrays.copyOfRange(places, known, places.length)));
  }

  private static boolean isInIdOrder(Row row, List<String> ids) {
    int[] items = row.items();
    return IntStream.range(1, items.length).allMatch(i -> items[i - 1] < items[i])
        || IntStream.range(1, items.length)
            .allMatch(
                i ->
                    Chronology.NUMERIC_ORDER.compare(ids.get(items[i - 1]), ids.get(items[i])) < 0);
  }
}
