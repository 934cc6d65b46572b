package io.medley.tables;

import io.medley.tables.columns.FeedbackColumns;
import io.medley.tables.columns.ItemReferences;
import io.medley.tables.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which table holds the items and which the feedback, and gives each flag to its table. */
final class FileSources {
  private FileSources() {}

  static ItemSource open(Path path, @Nullable Path feedbackPath, FileOptions options) {
    if (path.toString().equals("-") && path.equals(feedbackPath)) {
      throw new IllegalArgumentException(
          "standard input can hold the items or --ratings, not both");
    }
    Tables tables = new Tables(options);
    PathContents contents = PathContents.of(path, tables, feedbackPath != null);
    Table feedback =
        feedbackPath == null
            ? contents.feedback()
            : feedbackIn(PathContents.of(feedbackPath, tables, true));
    tables.refuseUnusedFlags(contents.name());
    if (feedback != null) {
      ItemSource items =
          items(contents, options, new TableFeedback(feedback, options).references());
      boolean decimalIds = items instanceof TableItems listed && listed.hasDecimalIds();
      return new RatedItems(items, new TableFeedback(feedback, options, decimalIds));
    }
    Table table = contents.table();
    if (table != null
        && FeedbackColumns.recognises(table, options.columns, options.vectors != null)) {
      return log(table, options);
    }
    refuse(
        options.columns.feedbackFlags(),
        "is about feedback, but "
            + contents.name()
            + " is read as items; give feedback with --ratings, or name this table's --user-column and --item-column");
    if (table == null) {
      refuse(
          options.columns.cellFlags(),
          "is about a table, but " + contents.name() + " holds images");
    }
    return items(contents, options, null);
  }

  private static Table feedbackIn(PathContents contents) {
    Table table = contents.feedback() != null ? contents.feedback() : contents.table();
    if (table == null) {
      throw new IllegalArgumentException(
          "--ratings " + contents.name() + " holds images, not a table");
    }
    return table;
  }

  private static ItemSource items(
      PathContents contents, FileOptions options, @Nullable ItemReferences references) {
    Table table = contents.table();
    if (table == null) {
      refuse(
          itemFlags(options),
          "is about a table of items, but " + contents.name() + " holds images");
      return new ImageItems(Objects.requireNonNull(contents.images()), options);
    }
    if (itemFlags(options).isEmpty() && FeedbackColumns.looksLikeFeedback(table)) {
      // A second log, such as a longer one, says only which items there are.
      TableFeedback log = new TableFeedback(table, options.withoutColumns());
      if (!table.named() || table.repeatsIn(table.columns().indexOf(log.itemColumn()))) {
        return new RatedItems(null, log);
      }
    }
    return new TableItems(table, options, contents::vectorsBeside, references);
  }

  /** A table of feedback that comes alone, so that it is also all that is known of the items. */
  private static ItemSource log(Table table, FileOptions options) {
    TableFeedback feedback = new TableFeedback(table, options);
    List<String> flags = itemFlags(options);
    refuse(
        flags.stream().filter(List.of("--id-column", "--vectors")::contains).toList(),
        "is about a table of items, but "
            + table.name()
            + " is read as feedback; give the items first, and the feedback with --ratings");
    return new RatedItems(
        flags.isEmpty() ? null : new LoggedItems(table, options, feedback.itemColumn()), feedback);
  }

  private static List<String> itemFlags(FileOptions options) {
    return Stream.concat(
            options.columns.itemFlags().stream(),
            Stream.ofNullable(options.vectors == null ? null : "--vectors"))
        .toList();
  }

  private static void refuse(List<String> flags, String why) {
    if (!flags.isEmpty()) {
      throw new IllegalArgumentException(flags.get(0) + " " + why);
    }
  }
}
