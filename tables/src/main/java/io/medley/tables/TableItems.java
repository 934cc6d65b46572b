package io.medley.tables;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import io.medley.tables.columns.GuessedCells;
import io.medley.tables.columns.ItemColumns;
import io.medley.tables.columns.ItemReferences;
import io.medley.tables.npy.NpyFile;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A table with a row for each item, and perhaps a {@code .npy} file with a vector for each row. */
final class TableItems implements DescribedSource {
  private final Table table;
  private final FileOptions options;
  private final ItemColumns columns;
  private final @Nullable Path vectors;
  private final int dimension;
  private final String description;

  /**
   * Gives the columns their roles.
   *
   * @param vectorsBeside finds a {@code .npy} file, for a table without features
   * @param references how the feedback that comes with the items refers to them, if there is any
   */
  TableItems(
      Table table,
      FileOptions options,
      Supplier<@Nullable Path> vectorsBeside,
      @Nullable ItemReferences references) {
    this.table = table;
    this.options = options;
    columns =
        new ItemColumns(
            table, options.columns, options.vectors != null, references, ItemColumns.Origin.FILE);
    vectors =
        options.vectors == null && columns.wantsFeatures() ? vectorsBeside.get() : options.vectors;
    if (vectors == null
        && (references == null || references.column() == null)
        && columns.readsNothing()) {
      throw new IllegalArgumentException(
          Printable.of(
              table.name()
                  + ": none of the columns is known ("
                  + String.join(", ", table.columns().stream().limit(12).toList())
                  + "); for items give --id-column, --feature-columns or --text-column, and for feedback --user-column and --item-column; for a basket on each line, head the columns item1, item2 and so on"));
    }
    try (NpyFile file = openVectors()) {
      dimension = file == null ? columns.dimension() : file.dimension();
      description = columns.description(file == null ? "none" : file.describe());
    }
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean hasText() {
    return columns.hasText();
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public ReadCounts read(Progress progress, BiConsumer<String, Item> sink) {
    ReadPass pass = new ReadPass(options, progress);
    try (NpyFile file = openVectors()) {

      GuessedCells guessed = new GuessedCells(options.skipBadRows);
      RowParser parser = new RowParser(columns.reader(pass::warn, guessed), file);
      // A .npy file has a vector for each row, so each row is then an item.
      pass.scan(
          table,
          file == null ? columns::itemRows : table::rows,
          parser::advance,
          parser::parse,
          sink);
      guessed.report(table.name(), pass::warn);

      if (file != null) {
        file.finish();
      }
    }
    return pass.finish(table.name());
  }

  boolean hasDecimalIds() {
    return columns.hasDecimalIds();
  }

  private @Nullable NpyFile openVectors() {
    return vectors == null ? null : new NpyFile(vectors);
  }

  /** Parses the rows of one pass, and remembers their ids in order to find repeated ones. */
  private final class RowParser {
    private final Function<Row, Item> items;
    private final @Nullable NpyFile vectorFile;
    private final Map<String, Long> lineOfId = new HashMap<>();
    private long rowNumber;

    RowParser(Function<Row, Item> items, @Nullable NpyFile vectorFile) {
      this.vectorFile = vectorFile;
      this.items = items;
    }

    void advance() {
      rowNumber++;
      if (vectorFile != null) {
        vectorFile.advance();
      }
    }

    ReadPass.Keyed<Item> parse(Row row) {
      String id = Objects.requireNonNullElseGet(columns.id(row), () -> table.numberOf(rowNumber));
      Item item = items.apply(row);
      if (vectorFile != null) {
        item.setFeatures(Features.of(vectorFile.vector()));
      }
      Long earlier = lineOfId.putIfAbsent(id, row.line());
      while (earlier != null && columns.idStandsIn()) {
        id += " (row " + rowNumber + ")";
        earlier = lineOfId.putIfAbsent(id, row.line());
      }
      if (earlier != null) {
        throw new IllegalArgumentException(
            "the id " + Text.quoted(id) + " is already on " + table.place(earlier));
      }
      return new ReadPass.Keyed<>(id, item);
    }
  }
}
