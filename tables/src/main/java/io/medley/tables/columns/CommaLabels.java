package io.medley.tables.columns;

import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.LabelKey;
import io.medley.tables.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells a comma between labels, as in "Drama, Crime", from one within a label, as in "Pots, pans
 * and lids". Parts that only ever come together are one label.
 */
final class CommaLabels {
  /** Among lists of labels, two rare ones may meet this often by chance. */
  private static final int MOST_CHANCE_MEETINGS = 2;

  /** Two parts of a cell that have a comma between them, as keys. */
  private record Neighbours(String before, String after) {}

  private final Table table;
  private final List<Integer> columns;
  private final Map<String, Integer> parts = new HashMap<>();
  private final Map<Neighbours, Integer> meetings = new HashMap<>();
  private boolean allRowsCounted;

  /** Whether most commas are within labels, so that one in a label that comes once is too. */
  private boolean mostlyWithinLabels;

  CommaLabels(Table table, List<Integer> columns) {
    this.table = table;
    this.columns = columns;
    columns.forEach(column -> table.sample(column).forEach(this::count));
  }

  /** The labels in a cell. If the first rows leave a comma in doubt, all the rows are counted. */
  List<String> split(String cell) {
    List<String> pieces = pieces(cell);
    List<String> labels = new ArrayList<>(pieces.subList(0, 1));
    for (int i = 1; i < pieces.size(); i++) {
      if (isWithinLabel(pieces.get(i - 1), pieces.get(i))) {
        labels.add(labels.remove(labels.size() - 1) + "," + pieces.get(i));
      } else {
        labels.add(pieces.get(i));
      }
    }
    return labels;
  }

  private boolean isWithinLabel(String before, String after) {
    // Only a list is written without a space.
    if (!after.startsWith(" ")) {
      return false;
    }
    Neighbours pair = new Neighbours(LabelKey.of(before.strip()), LabelKey.of(after.strip()));
    if (!allRowsCounted && isInseparable(pair)) {
      countAllRows();
    }
    return isInseparable(pair)
        && (mostlyWithinLabels || meetings.getOrDefault(pair, 0) > MOST_CHANCE_MEETINGS);
  }

  private boolean isInseparable(Neighbours pair) {
    int together = meetings.getOrDefault(pair, 0);
    return parts.getOrDefault(pair.before(), 0) == together
        && parts.getOrDefault(pair.after(), 0) == together;
  }

  private void countAllRows() {
    parts.clear();
    meetings.clear();
    for (int column : columns) {
      table.scan(
          column,
          cell -> {
            count(cell);
            return true;
          });
    }
    allRowsCounted = true;
    long separable = meetings.keySet().stream().filter(pair -> !isInseparable(pair)).count();
    long named =
        meetings.entrySet().stream()
            .filter(pair -> pair.getValue() > 1 && isInseparable(pair.getKey()))
            .count();
    mostlyWithinLabels = named > separable;
  }

  private void count(String cell) {
    String before = null;
    for (String piece : pieces(cell)) {
      String key = LabelKey.of(piece.strip());
      parts.merge(key, 1, Integer::sum);
      if (before != null) {
        meetings.merge(new Neighbours(before, key), 1, Integer::sum);
      }
      before = key;
    }
  }

  /** Stops where the row is sure to be refused, however long the cell. */
  private static List<String> pieces(String cell) {
    return List.of(cell.split(",", CatalogItem.MAX_LABELS + 2));
  }
}
