package io.medley.app.files.columns;

import io.medley.app.files.table.Times;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The picocli mixin that says which column is what, and how its cells are written. */
@Internal
public final class ColumnOptions {
  @Option(
      names = "--id-column",
      paramLabel = "COLUMN",
      description =
          "The column of ids. A column is given by name or by number, from 1; 'none' turns a guess off.")
  @Nullable String idColumn;

  @Option(names = "--title-column", paramLabel = "COLUMN", description = "The column of titles.")
  @Nullable String titleColumn;

  @Option(
      names = "--label-column",
      paramLabel = "COLUMN",
      description = "A column of labels; repeatable.")
  List<String> labelColumns = new ArrayList<>();

  @Option(
      names = "--feature-columns",
      paramLabel = "COLUMNS",
      split = ",",
      description =
          "The features: a list (x,y), a range (f0..f24), a prefix ('emb_*'), or one column of vectors.")
  List<String> featureColumns = new ArrayList<>();

  @Option(
      names = "--score-column",
      paramLabel = "COLUMN",
      description = "The column of relevance scores.")
  @Nullable String scoreColumn;

  @Option(names = "--cost-column", paramLabel = "COLUMN", description = "The column of costs.")
  @Nullable String costColumn;

  @Option(names = "--url-column", paramLabel = "COLUMN", description = "The column of addresses.")
  @Nullable String urlColumn;

  @Option(
      names = "--expiry-column",
      paramLabel = "COLUMN",
      description = "The column of expiry times.")
  @Nullable String expiryColumn;

  @Option(
      names = "--user-column",
      paramLabel = "COLUMN",
      description = "In a ratings file, the column of users.")
  @Nullable String userColumn;

  @Option(
      names = "--item-column",
      paramLabel = "COLUMN",
      description = "In a ratings file, the column of items.")
  @Nullable String itemColumn;

  @Option(
      names = "--rating-column",
      paramLabel = "COLUMN",
      description = "In a ratings file, the column of ratings.")
  @Nullable String ratingColumn;

  @Option(
      names = "--timestamp-column",
      paramLabel = "COLUMN",
      description = "In a ratings file, the column of times.")
  @Nullable String timestampColumn;

  @Option(
      names = "--label-separator",
      paramLabel = "TEXT",
      description = "What stands between labels in a cell; '' for nothing (default: guessed).")
  @Nullable String labelSeparator;

  @Option(
      names = "--decimal-mark",
      paramLabel = "MARK",
      description = "point or comma, for numbers such as 1,234 (default: guessed).")
  @Nullable String decimalMark;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "dmy or mdy, for dates such as 01/02/2030 (default: guessed).")
  Times.@Nullable DateOrder dateOrder;

  /** The defaults: everything is guessed. */
  public ColumnOptions() {}

  /** Every column that a flag names. */
  public List<String> namedColumns() {
    Stream<@Nullable String> single =
        Stream.of(
            idColumn,
            titleColumn,
            scoreColumn,
            costColumn,
            urlColumn,
            expiryColumn,
            userColumn,
            itemColumn,
            ratingColumn,
            timestampColumn);
    List<String> named = new ArrayList<>(labelColumns);
    named.addAll(featureColumns);
    single.filter(Objects::nonNull).forEach(named::add);
    return named;
  }

  public @Nullable Character decimalMark() {
    if (decimalMark == null) {
      return null;
    }
    return switch (decimalMark) {
      case "point", "." -> '.';
      case "comma", "," -> ',';
      default ->
          throw new IllegalArgumentException(
              "--decimal-mark is point or comma, not " + Text.quoted(decimalMark));
    };
  }
}
