package io.medley.app.files.columns;

import io.medley.app.files.table.Cells;
import io.medley.app.files.table.Numbers;
import io.medley.app.files.table.Row;
import io.medley.app.files.table.Table;
import io.medley.app.files.table.Times;
import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a table with a row for each item, and how to read such a row. */
@Internal
public final class ItemColumns {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|average):?");
  private static final Pattern ID_NAME = Pattern.compile(".*([\\W_](?i:id)|\\p{Ll}I[dD])");

  private final ColumnOptions options;
  private final ColumnRoles roles;
  private final int id;
  private final @Nullable IdColumn ids;
  private final int title;
  private final List<Integer> labels;
  private final List<String> labelSample;
  private final int score;
  private final int cost;
  private final int url;
  private final int expiry;
  private final FeatureColumns features;
  private final Numbers numbers;
  private final Times times;

  /**
   * Gives the columns their roles.
   *
   * @param vectorsGiven whether the features come from elsewhere, so that no column holds them
   */
  public ItemColumns(Table table, ColumnOptions options, boolean vectorsGiven) {
    this.options = options;
    roles = new ColumnRoles(table, options);
    if (!table.named() && options.namedColumns().isEmpty()) {
      throw roles.refusal(
          "no header names the columns; add one, such as id,title,genres,f0,f1, or give their"
              + " numbers, as in --id-column 1 --feature-columns 2.."
              + table.columns().size());
    }
    int ownId = roles.assign("id", ownId(table, roles, options));
    title = roles.claim("title", options.titleColumn, ColumnNames.TITLE);
    id = ownId == ColumnRoles.NONE && options.idColumn == null ? title : ownId;
    if (ownId == ColumnRoles.NONE) {
      roles.note("id", id == ColumnRoles.NONE ? "the row's number" : "the title");
    }
    ids = id == ColumnRoles.NONE ? null : new IdColumn(table, roles, id);
    labels = labelColumns(roles, options);
    labelSample = labels.stream().flatMap(table::sample).toList();
    if (!labels.isEmpty()) {
      String separator = LabelReader.separatorOf(labelSample, options.labelSeparator);
      boolean usual = separator == null || separator.equals("|") || separator.isEmpty();
      roles.assign("labels", labels, usual ? "" : ", split at '" + separator + "'");
    }
    score = roles.claim("score", options.scoreColumn, ColumnNames.SCORE);
    cost = roles.claim("cost", options.costColumn, ColumnNames.COST);
    url = roles.claim("url", options.urlColumn, ColumnNames.URL);
    expiry = roles.claim("expiry", options.expiryColumn, ColumnNames.EXPIRY);
    features = FeatureColumns.find(table, roles, options, vectorsGiven);
    numbers =
        Numbers.inferredFrom(
            Stream.concat(Stream.of(score, cost), features.numberColumns().stream().limit(30))
                .flatMap(column -> table.sample(column).limit(300)),
            options.decimalMark());
    times = new Times(table.sample(expiry), options.dateOrder, numbers);
    if (!features.columns().isEmpty()) {
      String marks = numbers.decimalCommas() ? ", with decimal commas" : "";
      roles.assign("features", features.columns(), " (" + dimension() + marks + ")");
    }
  }

  /**
   * Which column is what; safe to print.
   *
   * @param otherFeatures what to say of the features if no column holds them, such as "none"
   */
  public String description(String otherFeatures) {
    return roles.describe(dimension() > 0 ? List.of() : List.of("features = " + otherFeatures));
  }

  /** How many features the columns hold, or 0. */
  public int dimension() {
    return features.dimension();
  }

  /** Whether no column holds features, and no flag has said that there are to be none. */
  public boolean wantsFeatures() {
    return dimension() == 0 && options.featureColumns.isEmpty();
  }

  /** The id in a row, or null where the table has no column of ids. */
  public @Nullable String id(Row row) {
    return ids == null ? null : ids.read(row);
  }

  /**
   * Turns rows into items, on one thread. It remembers the spellings of the labels that it has
   * seen. A bad cell is an {@link IllegalArgumentException}.
   */
  public Function<Row, Item> reader(Consumer<String> warn) {
    LabelReader labelReader = new LabelReader(labelSample, options.labelSeparator, warn);
    return row -> {
      Item item = new Item();
      item.setTitle(Cells.composed(row.cell(title)));
      item.setLabels(labelReader.of(row, labels));
      refuseTotals(row.cell(id), item);
      item.setFeatures(Features.of(features.read(row, numbers)));
      setOptionalFields(row, item);
      return item;
    };
  }

  private static int ownId(Table table, ColumnRoles roles, ColumnOptions options) {
    int column = roles.choose("--id-column", options.idColumn, ColumnNames.ID);
    if (column != ColumnRoles.NONE || options.idColumn != null) {
      return column;
    }
    List<Integer> likely =
        roles
            .free()
            .filter(c -> ID_NAME.matcher(table.columns().get(c)).matches())
            .filter(c -> table.sample(c).distinct().count() == table.sample(c).count())
            .boxed()
            .toList();
    if (likely.size() > 1) {
      throw roles.refusal(
          "the id could be any of " + roles.names(likely) + "; say which with --id-column");
    }
    // R and pandas save their row names in a first column that has no name.
    boolean rowNames = table.columns().get(0).isEmpty() && table.sample(0).findAny().isPresent();
    return likely.isEmpty() ? (rowNames ? 0 : ColumnRoles.NONE) : likely.get(0);
  }

  private static List<Integer> labelColumns(ColumnRoles roles, ColumnOptions options) {
    Stream<Integer> columns =
        options.labelColumns.isEmpty()
            ? Stream.of(roles.choose("--label-column", null, ColumnNames.LABELS))
            : options.labelColumns.stream()
                .map(given -> roles.choose("--label-column", given, List.of()));
    return columns.filter(column -> column != ColumnRoles.NONE).toList();
  }

  private void refuseTotals(String key, Item item) {
    boolean bare = item.getLabels().isEmpty() && (item.getTitle().isEmpty() || id == title);
    if (bare && (title != id || !labels.isEmpty()) && TOTAL.matcher(key).matches()) {
      throw new IllegalArgumentException(
          Text.quoted(key) + " looks like a row of totals, not an item");
    }
  }

  private void setOptionalFields(Row row, Item item) {
    if (!Cells.isAbsent(row.cell(score))) {
      item.setScore(numbers.parse(row.cell(score), roles.name(score)));
    }
    if (!Cells.isAbsent(row.cell(cost))) {
      double amount = numbers.parse(row.cell(cost), roles.name(cost));
      item.setCost(amount);
      if (amount < 0) {
        throw new IllegalArgumentException(
            roles.name(cost) + " is " + row.cell(cost) + "; it must be 0 or more");
      }
    }
    if (!Cells.isAbsent(row.cell(url))) {
      item.setUrl(row.cell(url));
    }
    if (!Cells.isAbsent(row.cell(expiry))) {
      if (times.isTooSmall(row.cell(expiry))) {
        throw Times.unreadable(row.cell(expiry), roles.name(expiry));
      }
      item.setExpiresAt(times.parse(row.cell(expiry), roles.name(expiry)));
    }
  }
}
