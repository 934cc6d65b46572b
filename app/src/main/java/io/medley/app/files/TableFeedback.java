package io.medley.app.files;

import io.medley.app.files.columns.FeedbackColumns;
import io.medley.app.files.table.Table;
import io.medley.schemas.Feedback;
import java.util.function.BiConsumer;

/** A table with a row for each thing that a user did. */
final class TableFeedback implements FeedbackSource {
  private final Table table;
  private final FileOptions options;
  private final FeedbackColumns columns;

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

  String itemColumn() {
    return columns.itemColumn();
  }

  @Override
  public Tally read(Progress progress, BiConsumer<String, Feedback> sink) {
    ReadPass pass = new ReadPass(options, progress);
    columns.warnOfDoubts(pass::warn);
    RepeatedEvents events = new RepeatedEvents(sink);
    pass.scan(
        table,
        () -> {},
        row -> new ReadPass.Keyed<>(columns.user(row), columns.feedback(row)),
        events::accept);
    events.flush();
    return pass.finish(table.name());
  }
}
