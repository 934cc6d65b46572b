package io.medley.tables.columns;

import io.medley.solvers.catalog.Attributes;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.Times;
import io.medley.tables.table.VectorCells;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that become the items' attributes: those that flags name, or the short ones left. */
final class AttributeColumns {
  /** A column is short if most of its cells have at most so many characters. */
  private static final int SHORT = 200;

  /** A numbered series of this many columns is a vector that has not been asked for. */
  private static final int LONG_SERIES = 16;

  /**
   * One column.
   *
   * @param heading its name in the table, and {@code name} the attribute's
   * @param times null unless it holds times
   * @param addsUp whether the numbers of an item's several rows are summed; otherwise the lowest
   *     counts
   */
  record Column(
      int index,
      String heading,
      String name,
      AttributeType type,
      @Nullable Times times,
      boolean addsUp) {}

  private final Table table;
  private final List<Column> columns = new ArrayList<>();
  private final Numbers numbers;

  /**
   * Gives the role.
   *
   * @param guesses the columns that are taken, if they are short, unless flags name any
   * @param counts those among them that count what is in stock
   * @param repeats null unless an item may have several rows
   */
  AttributeColumns(
      Table table,
      ColumnRoles roles,
      ColumnOptions options,
      List<Integer> guesses,
      List<Integer> counts,
      @Nullable RepeatedRows repeats) {
    this.table = table;
    List<Integer> indexes =
        options.attributeColumns.isEmpty()
            ? shortOnes(roles, guesses)
            : roles.named("--attribute-column", options.attributeColumns);
    if (indexes.size() > Attributes.MAX_COUNT) {
      throw roles.refusal(
          "--attribute-column may name at most " + Attributes.MAX_COUNT + " columns");
    }
    numbers =
        Numbers.inferredFrom(
            indexes.stream()
                .filter(
                    c ->
                        table
                            .sample(c)
                            .limit(3)
                            .anyMatch(
                                cell -> Numbers.isNumber(AttributeType.withoutCurrency(cell))))
                .flatMap(c -> table.sample(c).limit(300))
                .map(AttributeType::withoutCurrency),
            options.decimalMark());
    AttributeNames names = new AttributeNames();
    for (int index : indexes) {
      String heading = roles.name(index);
      Supplier<Times> times = () -> new Times(table, index, options.dateOrder, numbers);
      AttributeType type =
          AttributeType.of(AttributeNames.words(heading), table.sample(index).toList(), times);
      if (repeats != null
          && (ColumnNames.OPTION.matcher(roles.key(index)).matches()
              || (type == AttributeType.TEXT && repeats.varies(index)))) {
        type = AttributeType.LIST;
      }
      columns.add(
          new Column(
              index,
              heading,
              names.next(heading),
              type,
              type == AttributeType.TIME ? times.get() : null,
              counts.contains(index)));
    }
    if (!columns.isEmpty()) {
      roles.assignAs(
          "attributes",
          indexes,
          columns.stream()
              .map(column -> column.name + " (" + column.type.shown + ")")
              .collect(Collectors.joining(", ")));
    }
  }

  /** The columns that describe an item, as opposed to counting its stock. */
  List<Integer> describing() {
    return columns.stream().filter(column -> !column.addsUp).map(Column::index).toList();
  }

  /** Gives the attributes of each row in one pass. No cell of theirs makes a bad row. */
  Function<Row, Map<String, Object>> reader(Consumer<String> warn) {
    if (columns.isEmpty()) {
      return row -> Map.of();
    }
    List<AttributeReader> readers =
        columns.stream().map(column -> new AttributeReader(table, column, numbers, warn)).toList();
    return row -> {
      Map<String, Object> attributes = new LinkedHashMap<>();
      readers.forEach(reader -> reader.read(row, attributes));
      return attributes;
    };
  }

  private List<Integer> shortOnes(ColumnRoles roles, List<Integer> candidates) {
    Function<Integer, String> stem = column -> roles.key(column).replaceFirst("\\d+$", "#");
    Map<String, Long> seriesLengths =
        candidates.stream().collect(Collectors.groupingBy(stem, Collectors.counting()));
    return candidates.stream()
        .filter(column -> seriesLengths.getOrDefault(stem.apply(column), 0L) < LONG_SERIES)
        // R and pandas save their row names so.
        .filter(column -> !roles.key(column).matches("|unnamed\\d*|indexlevel\\d"))
        .filter(column -> !ColumnNames.TEXT.contains(roles.key(column)) && isShort(roles, column))
        .limit(Attributes.MAX_COUNT)
        .toList();
  }

  private boolean isShort(ColumnRoles roles, int column) {
    if (table.sample(column).findAny().isEmpty()) {
      return !table.sampleIsWhole();
    } else if (roles.key(column).equals("attributes")) {
      return true;
    }
    Stream<String> first = table.sample(column).limit(5);
    return table.mostlyHolds(
            column,
            cell -> cell.length() <= SHORT && !cell.matches("(?s)\\{\\s*[\"'][^\"']*[\"']\\s*:.*"))
        && !first.allMatch(
            cell ->
                cell.contains(".") && !Numbers.isNumber(cell) && VectorCells.looksLikeVector(cell));
  }
}
