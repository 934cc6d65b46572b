package io.medley.tables;

import io.medley.schemas.Feedback;
import io.medley.tables.columns.FeedbackColumns;
import io.medley.tables.columns.GuessedCells;
import io.medley.tables.columns.ItemReferences;
import io.medley.tables.table.Table;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A table with a row for each thing that a user did. */
final class TableFeedback implements FeedbackSource {
  private final Table table;
  private final FileOptions options;
  private final FeedbackColumns columns;

  /** The ids of the items that come with this feedback, once those have been read. */
  private @Nullable Set<String> items;

  TableFeedback(Table table, FileOptions options) {
    this(table, options, false);
  }

  /** For feedback on items that may have ids such as 2.0. */
  TableFeedback(Table table, FileOptions options, boolean decimalIds) {
    this.table = table;
    this.options = options;
    columns = new FeedbackColumns(table, options.columns, decimalIds);
  }

  @Override
  public String description() {
    return columns.description();
  }

  /** Makes later readings warn of the rows that are about other items than these. */
  void expectItems(Set<String> ids) {
    items = ids;
  }

  ItemReferences references() {
    return columns.references();
  }

  String itemColumn() {
    return columns.itemColumn();
  }

  @Override
  public ReadCounts read(Progress progress, BiConsumer<String, Feedback> sink) {
    ReadPass pass = new ReadPass(options, progress);
    columns.warnOfDoubts(pass::warn);
    RepeatedEvents events = new RepeatedEvents(sink);
    UnknownItems unknown = new UnknownItems();
    GuessedCells guessed = new GuessedCells(options.skipBadRows);

    pass.scan(
        table,
        () -> {},
        row -> new ReadPass.Keyed<>(columns.user(row), columns.feedback(row, guessed)),
        (user, feedback) -> {
          if (items != null && !items.contains(feedback.getItem()) && unknown.rows++ == 0) {
            unknown.first = feedback.getItem();
          }
          events.accept(user, feedback);
        });
    events.flush();
    guessed.report(table.name(), pass::warn);

    if (unknown.rows > 0) {
      pass.warn(
          String.format(
              Locale.ROOT,
              "%s: %,d %s about none of the items, such as %s; see --id-column and --item-column",
              table.name(),
              unknown.rows,
              unknown.rows == 1 ? "row is" : "rows are",
              Printable.quoted(unknown.first)));
    }
    return pass.finish(table.name());
  }

  private static final class UnknownItems {
    long rows;
    String first = "";
  }
}
