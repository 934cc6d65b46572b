package io.medley.tables.delimited;

import io.medley.tables.columns.ColumnNames;
import io.medley.tables.columns.HeaderClues;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file with the items of one basket on each line, read as a log with a row for each purchase. */
final class Baskets implements Table.Rows {
  private static final List<String> COLUMNS = List.of("basket_id", "item", "event");

  private static final int LINES_EXAMINED = 1_000;
  private static final int CELLS_EXAMINED = 50_000;
  private static final int WIDEST_LOG = 4;
  private static final Pattern NUMBERED_ITEM = Pattern.compile("(item|product|article)\\d+");

  private final Table.Rows lines;
  private final Deque<Row> purchases = new ArrayDeque<>();

  private final long headerLine;

  private Baskets(Table.Rows lines, long headerLine) {
    this.lines = lines;
    this.headerLine = headerLine;
  }

  /** The log, if these lines of any width are baskets; otherwise null. */
  static @Nullable Table find(String name, String form, Table.Opener lines) throws IOException {
    List<Row> rows = new ArrayList<>();
    try (Table.Rows start = lines.open(warning -> {})) {
      int cells = 0;
      for (Row row = start.next();
          row != null && rows.size() < LINES_EXAMINED && cells < CELLS_EXAMINED;
          row = start.next()) {
        rows.add(row);
        cells += row.cells().size();
      }
    }
    if (rows.isEmpty()) {
      return null;
    }
    // A header, such as "Item 1,Item 2", spans the widest basket and names nothing in any.
    Row top = rows.get(0);
    Set<String> names = new HashSet<>(top.cells().subList(0, top.width()));
    boolean headed =
        rows.stream()
            .skip(1)
            .allMatch(
                row -> row.width() <= top.width() && Collections.disjoint(row.cells(), names));
    boolean shapedAsBaskets = headed ? numbersItems(top) : repeatUnevenly(rows);
    if (!(shapedAsBaskets && holdOnlyWords(rows)) && !productsChangePlaces(rows)) {
      return null;
    }
    return new Table(
        name,
        form + ", a basket on each line",
        COLUMNS,
        true,
        warn -> new Baskets(lines.open(warn), headed ? top.line() : 0));
  }

  /** In a table each column has values of its own, but a product may stand anywhere in a basket. */
  private static boolean productsChangePlaces(List<Row> rows) {
    int widest = rows.stream().mapToInt(Row::width).max().orElse(0);
    boolean uneven = rows.stream().map(Row::width).distinct().count() > 2;
    // The numbers of users, items and ratings overlap too.
    boolean numbers =
        mostly(values(rows, 0), Numbers::isNumber) || mostly(values(rows, 1), Numbers::isNumber);
    if (widest < 3 || (numbers && !(uneven && widest > WIDEST_LOG))) {
      return false;
    }
    return IntStream.range(0, uneven ? 2 : 3).allMatch(column -> comesAtOtherPlaces(rows, column));
  }

  private static boolean numbersItems(Row header) {
    return header.width() > 1
        && header.cells().stream()
            .limit(header.width())
            .map(ColumnNames::key)
            .allMatch(NUMBERED_ITEM.asMatchPredicate());
  }

  /** The same few baskets, bought again and again, keep each product in its place. */
  private static boolean repeatUnevenly(List<Row> rows) {
    return rows.stream().map(Row::width).filter(width -> width > 1).distinct().count() > 1
        && 2 * rows.stream().map(Row::cells).distinct().count() <= rows.size();
  }

  private static boolean holdOnlyWords(List<Row> rows) {
    return IntStream.range(0, WIDEST_LOG)
        .noneMatch(column -> mostly(values(rows, column), HeaderClues::isFigureOrEvent));
  }

  @Override
  public @Nullable Row next() throws IOException {
    while (purchases.isEmpty()) {
      Row line = lines.next();
      if (line == null || line.fault() != null) {
        return line;
      }
      if (line.line() == headerLine) {
        continue;
      }
      List<String> items = line.cells().stream().filter(cell -> !Cells.isAbsent(cell)).toList();
      // The hash keeps this basket apart from the one on the same line of another file.
      String basket = "basket:" + line.line() + ":" + Integer.toHexString(items.hashCode());
      items.forEach(
          item -> purchases.add(new Row(line.line(), List.of(basket, item, "purchase"), null)));
    }
    return purchases.poll();
  }

  @Override
  public double share() {
    return lines.share();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  /** Whether a fair part of a column's values also stand in other columns, on other lines. */
  private static boolean comesAtOtherPlaces(List<Row> rows, int column) {
    Set<String> elsewhere = new HashSet<>();
    for (Row row : rows) {
      String own = column < row.width() ? row.cell(column) : "";
      row.cells().stream().filter(cell -> !cell.equals(own)).forEach(elsewhere::add);
    }
    List<String> values = values(rows, column);
    return 4 * values.stream().filter(elsewhere::contains).count() > values.size();
  }

  private static List<String> values(List<Row> rows, int column) {
    return rows.stream()
        .filter(row -> column < row.width())
        .map(row -> row.cell(column))
        .filter(cell -> !Cells.isAbsent(cell))
        .toList();
  }

  private static boolean mostly(List<String> values, Predicate<String> test) {
    return 2 * values.stream().filter(test).count() > values.size();
  }
}
