package io.medley.tables.columns;

import io.medley.tables.table.MergedCells;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Merges the rows of an export that has one for each variant, or for each label, of an item. Such
 * rows share an id, and need not be next to each other.
 */
final class RepeatedRows {
  private final Table table;
  private final IdAndTitle names;
  private final List<Integer> identifying;

  private RepeatedRows(Table table, IdAndTitle names, List<Integer> identifying) {
    this.table = table;
    this.names = names;
    this.identifying = identifying;
  }

  /**
   * Null unless the table is such an export. Other repeats of an id stay mistakes.
   *
   * @param identifying the columns that two rows of one item never fill differently
   * @param mayScan whether the whole table may be read to find out
   */
  static @Nullable RepeatedRows find(
      Table table,
      ColumnRoles roles,
      IdAndTitle names,
      List<Integer> identifying,
      List<Integer> labels,
      boolean mayScan) {
    if (names.id() == ColumnRoles.NONE || names.idStandsIn()) {
      return null;
    }
    RepeatedRows repeats = new RepeatedRows(table, names, identifying);
    List<Integer> variants =
        roles
            .all()
            .filter(c -> ColumnNames.VARIANT.matcher(roles.key(c)).matches())
            .boxed()
            .toList();
    boolean perVariant =
        variants.stream().anyMatch(repeats::varies)
            || (names.idIsHandle() && table.repeatsIn(names.id()));
    boolean perLabel =
        labels.stream().anyMatch(repeats::varies)
            || (mayScan && labels.size() == 1 && repeats.repeatsUnderLaterLabels(labels.get(0)));
    if (!perVariant && !perLabel) {
      return null;
    }
    roles.remark("the rows of one " + roles.name(names.id()) + " are one item");
    return repeats;
  }

  /** Whether two of the first rows are of one item, and fill this column differently. */
  boolean varies(int column) {
    Map<String, Row> firsts = new HashMap<>();
    for (Row row : table.sampleRows()) {
      if (!row.cell(column).isEmpty() && !row.cell(names.id()).isEmpty()) {
        Row first = firsts.putIfAbsent(row.cell(names.id()), row);
        if (first != null
            && continues(first, row)
            && !first.cell(column).equals(row.cell(column))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Starts a reading with a row for each item. It first counts the rows of each id. */
  Table.Rows open(Consumer<String> warn) throws IOException {
    Map<String, Integer> counts = new HashMap<>();
    try (Table.Rows rows = table.rows(warning -> {})) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        String id = idIn(row);
        if (id != null) {
          counts.merge(id, 1, Integer::sum);
        }
      }
    }
    return new Merging(table.rows(warn), counts);
  }

  /** In a table that is sorted by its single labels, an id may first repeat after the sample. */
  private boolean repeatsUnderLaterLabels(int label) {
    List<String> cells = table.sample(label).toList();
    long runs =
        1
            + IntStream.range(1, cells.size())
                .filter(i -> !cells.get(i).equals(cells.get(i - 1)))
                .count();
    if (table.sampleIsWhole()
        || runs != cells.stream().distinct().count()
        || 2 * runs > cells.size()) {
      return false;
    }
    Set<String> ids = new HashSet<>();
    int[] repeats = {0};
    // One or two repeats are likelier to be mistakes.
    table.scan(names.id(), id -> ids.add(id) || ++repeats[0] < 3);
    return repeats[0] == 3;
  }

  private boolean continues(Row first, Row next) {
    return identifying.stream()
        .allMatch(
            c ->
                first.cell(c).isEmpty()
                    || next.cell(c).isEmpty()
                    || first.cell(c).equals(next.cell(c)));
  }

  /** Null for a bad row, which is passed on to be refused. */
  private @Nullable String idIn(Row row) {
    try {
      return row.fault() == null ? names.read(row) : null;
    } catch (IllegalArgumentException noId) {
      return null;
    }
  }

  /** Holds an item's rows until its last has come. */
  private final class Merging implements Table.Rows {
    private final Table.Rows rows;
    private final Map<String, Integer> counts;
    private final Map<String, List<Row>> waiting = new HashMap<>();
    private final Queue<Row> ready = new ArrayDeque<>();

    Merging(Table.Rows rows, Map<String, Integer> counts) {
      this.rows = rows;
      this.counts = counts;
    }

    @Override
    public @Nullable Row next() throws IOException {
      while (ready.isEmpty()) {
        Row row = rows.next();
        if (row == null && !waiting.isEmpty()) {
          throw new IOException("it changed while it was being read");
        }
        String id = row == null ? null : idIn(row);
        if (row == null || id == null) {
          return row;
        }
        List<Row> same = waiting.computeIfAbsent(id, unused -> new ArrayList<>());
        same.add(row);
        if (same.size() >= counts.getOrDefault(id, 0)) {
          waiting.remove(id);
          ready.add(
              MergedCells.merge(same.stream().filter(one -> continues(same.get(0), one)).toList()));
          // Another item under the same id follows, to be refused as any repeat is.
          same.stream().filter(one -> !continues(same.get(0), one)).forEach(ready::add);
        }
      }
      return ready.remove();
    }

    @Override
    public double share() {
      return rows.share();
    }

    @Override
    public void close() throws IOException {
      rows.close();
    }
  }
}
