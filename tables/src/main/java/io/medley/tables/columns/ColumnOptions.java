package io.medley.tables.columns;

import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.tables.table.Times;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
      names = "--text-column",
      paramLabel = "COLUMN",
      description = "A column of descriptions, to embed with the title; repeatable.")
  List<String> textColumns = new ArrayList<>();

  @Option(
      names = "--prefix-labels",
      description = "Start each label with its column's name, as in from:Oslo.")
  boolean prefixLabels;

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
      names = "--available-column",
      paramLabel = "COLUMN",
      description =
          "A column that says whether an item may be chosen, such as its stock; repeatable.")
  List<String> availableColumns = new ArrayList<>();

  @Option(
      names = "--group-column",
      paramLabel = "COLUMN",
      description = "The column that names the product of which an item is a size or a colour.")
  @Nullable String groupColumn;

  @Option(
      names = "--attribute-column",
      paramLabel = "COLUMN",
      description =
          "A column for rules and pages; repeatable (default: the short ones that are left).")
  List<String> attributeColumns = new ArrayList<>();

  @Option(
      names = "--user-column",
      paramLabel = "COLUMN",
      description = "In feedback, the column of users.")
  @Nullable String userColumn;

  @Option(
      names = "--item-column",
      paramLabel = "COLUMN",
      description = "In feedback, the column of items.")
  @Nullable String itemColumn;

  @Option(
      names = "--rating-column",
      paramLabel = "COLUMN",
      description = "In feedback, the column of ratings.")
  @Nullable String ratingColumn;

  @Option(
      names = "--event-column",
      paramLabel = "COLUMN",
      description = "In feedback, the column of events, such as view or purchase.")
  @Nullable String eventColumn;

  @Option(
      names = "--count-column",
      paramLabel = "COLUMN",
      description = "In feedback, the column of counts or durations, such as plays or hours.")
  @Nullable String countColumn;

  @Option(
      names = "--timestamp-column",
      paramLabel = "COLUMN",
      description = "In feedback, the column of times.")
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
    return Stream.concat(itemColumns().stream(), feedbackColumns().stream()).toList();
  }

  /** The given flags that are about a table of items. */
  public List<String> itemFlags() {
    List<String> flags = new ArrayList<>(columnsByItemFlag().keySet());
    if (prefixLabels) {
      flags.add("--prefix-labels");
    }
    if (labelSeparator != null) {
      flags.add("--label-separator");
    }
    return flags;
  }

  /** The given flags that are about a table of feedback. */
  public List<String> feedbackFlags() {
    return List.copyOf(columnsByFeedbackFlag().keySet());
  }

  /** The given flags that are about how any table writes its cells. */
  public List<String> cellFlags() {
    return Stream.of(
            decimalMark == null ? "" : "--decimal-mark", dateOrder == null ? "" : "--date-order")
        .filter(flag -> !flag.isEmpty())
        .toList();
  }

  /** The columns that flags keep from the guesses. An attribute's may have another role too. */
  List<String> columnsWithARole() {
    Map<String, List<String>> given = columnsByItemFlag();
    given.remove("--attribute-column");
    return given.values().stream().flatMap(List::stream).toList();
  }

  List<String> itemColumns() {
    return columnsByItemFlag().values().stream().flatMap(List::stream).toList();
  }

  List<String> feedbackColumns() {
    return columnsByFeedbackFlag().values().stream().flatMap(List::stream).toList();
  }

  private Map<String, List<String>> columnsByItemFlag() {
    Map<String, List<String>> given = new LinkedHashMap<>();
    given.put("--id-column", listOf(idColumn));
    given.put("--title-column", listOf(titleColumn));
    given.put("--label-column", labelColumns);
    given.put("--text-column", textColumns);
    given.put("--feature-columns", featureColumns);
    given.put("--score-column", listOf(scoreColumn));
    given.put("--cost-column", listOf(costColumn));
    given.put("--url-column", listOf(urlColumn));
    given.put("--expiry-column", listOf(expiryColumn));
    given.put("--available-column", availableColumns);
    given.put("--group-column", listOf(groupColumn));
    given.put("--attribute-column", attributeColumns);
    given.values().removeIf(List::isEmpty);
    return given;
  }

  private Map<String, List<String>> columnsByFeedbackFlag() {
    Map<String, List<String>> given = new LinkedHashMap<>();
    given.put("--user-column", listOf(userColumn));
    given.put("--item-column", listOf(itemColumn));
    given.put("--rating-column", listOf(ratingColumn));
    given.put("--event-column", listOf(eventColumn));
    given.put("--count-column", listOf(countColumn));
    given.put("--timestamp-column", listOf(timestampColumn));
    given.values().removeIf(List::isEmpty);
    return given;
  }

  private static List<String> listOf(@Nullable String column) {
    return column == null ? List.of() : List.of(column);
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
