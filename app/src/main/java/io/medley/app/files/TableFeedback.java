package io.medley.app.files;

import io.medley.app.files.columns.FeedbackColumns;
import io.medley.app.files.table.Table;
import io.medley.schemas.Feedback;
import java.util.function.BiConsumer;

/** A table with a row for each rating or click: {@code user,item[,rating][,timestamp]}. */
final class TableFeedback implements FeedbackSource {
  private final Table table;
  private final FileOptions options;
  private final FeedbackColumns columns;

  TableFeedback(Table table, FileOptions options) {
    this.table = table;
    this.options = options;
    columns = new FeedbackColumns(table, options.columns);
  }

  @Override
  public String description() {
    return columns.description();
  }

  @Override
  public Tally read(Progress progress, BiConsumer<String, Feedback> sink) {
    ReadPass pass = new ReadPass(options, progress);
    columns.warnOfDoubts(pass::warn);
    pass.scan(
        table,
        () -> {},
        row -> new ReadPass.Keyed<>(columns.user(row), columns.feedback(row)),
        sink);
    return pass.finish(table.name());
  }
}
