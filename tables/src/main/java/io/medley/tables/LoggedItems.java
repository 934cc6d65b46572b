package io.medley.tables;

import io.medley.schemas.Item;
import io.medley.tables.columns.ItemColumns;
import io.medley.tables.columns.ItemReferences;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Items that only a log describes, in the columns that flags name. An item's first row counts. */
final class LoggedItems implements ItemSource {
  private final Table table;
  private final FileOptions options;
  private final ItemColumns columns;

  LoggedItems(Table table, FileOptions options, String itemColumn) {
    this.table = table;
    this.options = options;
    columns =
        new ItemColumns(
            table,
            options.columns,
            false,
            new ItemReferences(itemColumn, false),
            ItemColumns.Origin.LOG);
  }

  @Override
  public String description() {
    return columns.description("none");
  }

  @Override
  public int dimension() {
    return columns.dimension();
  }

  @Override
  public ReadCounts read(Progress progress, BiConsumer<String, Item> sink) {
    ReadPass pass = new ReadPass(options, progress);
    Function<Row, Item> items = columns.reader(pass::warn);
    Set<String> ids = new HashSet<>();
    pass.scan(
        table,
        () -> {},
        row -> new ReadPass.Keyed<>(Objects.requireNonNull(columns.id(row)), items.apply(row)),
        (id, item) -> {
          if (ids.add(id)) {
            sink.accept(id, item);
          }
        });
    ReadCounts rows = pass.finish(table.name());
    return new ReadCounts(ids.size(), rows.skipped(), rows.warnings());
  }
}
