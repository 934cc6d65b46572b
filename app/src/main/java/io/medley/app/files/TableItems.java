package io.medley.app.files;

import io.medley.app.files.Table.Keyed;
import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each item. */
final class TableItems implements ItemSource {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|average):?");
  private static final Pattern ID_NAME = Pattern.compile(".*([\\W_](?i:id)|\\p{Ll}I[dD])");

  private final Table table;
  private final FileOptions options;
  private final Header header;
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
  private final @Nullable Path vectors;
  private final int dimension;
  private final Numbers numbers;
  private final Times times;

  /**
   * Gives the columns their roles.
   *
   * @param vectorsBeside finds a {@code .npy} file, for a table without features
   */
  TableItems(Table table, FileOptions options, Supplier<@Nullable Path> vectorsBeside) {
    this.table = table;
    this.options = options;
    header = new Header(table, options);
    if (!table.named() && options.namedColumns().isEmpty()) {
      throw header.problem(
          "no header names the columns; add one, such as id,title,genres,f0,f1, or give their"
              + " numbers, as in --id-column 1 --feature-columns 2.."
              + table.columns().size());
    }
    int ownId = header.assign("id", ownId(table, header, options));
    title = header.claim("title", options.titleColumn, ColumnNames.TITLE);
    id = ownId == Header.NONE && options.idColumn == null ? title : ownId;
    if (ownId == Header.NONE) {
      header.note("id", id == Header.NONE ? "the row's number" : "the title");
    }
    ids = id == Header.NONE ? null : new IdColumn(table, header, id);
    labels = labelColumns(header, options);
    labelSample = labels.stream().flatMap(table::sample).toList();
    if (!labels.isEmpty()) {
      String separator = Labels.separatorOf(labelSample, options.labelSeparator);
      boolean usual = separator == null || separator.equals("|") || separator.isEmpty();
      header.assign("labels", labels, usual ? "" : ", split at '" + separator + "'");
    }
    score = header.claim("score", options.scoreColumn, ColumnNames.SCORE);
    cost = header.claim("cost", options.costColumn, ColumnNames.COST);
    url = header.claim("url", options.urlColumn, ColumnNames.URL);
    expiry = header.claim("expiry", options.expiryColumn, ColumnNames.EXPIRY);
    features = FeatureColumns.find(table, header, options);
    numbers =
        Numbers.judging(
            Stream.concat(Stream.of(score, cost), features.numberColumns().stream().limit(30))
                .flatMap(column -> table.sample(column).limit(300)),
            options.decimalMark());
    times = new Times(table.sample(expiry), options.dateOrder, numbers);
    boolean lacksFeatures = features.columns().isEmpty() && options.featureColumns.isEmpty();
    vectors = lacksFeatures && options.vectors == null ? vectorsBeside.get() : options.vectors;
    if (vectors != null) {
      try (NpyFile file = new NpyFile(vectors)) {
        header.note("features", file.describe());
        dimension = file.dimension();
      }
    } else if (features.columns().isEmpty()) {
      header.note("features", "none");
      dimension = 0;
    } else {
      dimension = features.dimension();
      String marks = numbers.decimalCommas() ? ", with decimal commas" : "";
      header.assign("features", features.columns(), " (" + dimension + marks + ")");
    }
  }

  @Override
  public String description() {
    return header.describe();
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public Tally read(Progress progress, BiConsumer<String, Item> sink) {
    Pass pass = new Pass(options, progress);
    try (NpyFile file = vectors == null ? null : new NpyFile(vectors)) {
      Reading reading = new Reading(pass, file);
      table.scan(pass, reading::advance, reading::parse, sink);
      if (file != null) {
        file.finish();
      }
    }
    return pass.finish(table.name());
  }

  private static int ownId(Table table, Header header, FileOptions options) {
    int column = header.choose("--id-column", options.idColumn, ColumnNames.ID);
    if (column != Header.NONE || options.idColumn != null) {
      return column;
    }
    List<Integer> likely =
        header
            .free()
            .filter(c -> ID_NAME.matcher(table.columns().get(c)).matches())
            .filter(c -> table.sample(c).distinct().count() == table.sample(c).count())
            .boxed()
            .toList();
    if (likely.size() > 1) {
      throw header.problem(
          "the id could be any of " + header.names(likely) + "; say which with --id-column");
    }
    // R and pandas save their row names in a first column that has no name.
    boolean rowNames = table.columns().get(0).isEmpty() && table.sample(0).findAny().isPresent();
    return likely.isEmpty() ? (rowNames ? 0 : Header.NONE) : likely.get(0);
  }

  private static List<Integer> labelColumns(Header header, FileOptions options) {
    Stream<Integer> columns =
        options.labelColumns.isEmpty()
            ? Stream.of(header.choose("--label-column", null, ColumnNames.LABELS))
            : options.labelColumns.stream()
                .map(given -> header.choose("--label-column", given, List.of()));
    return columns.filter(column -> column != Header.NONE).toList();
  }

  /** What one pass has seen so far. */
  private final class Reading {
    private final Labels labelReader;
    private final @Nullable NpyFile vectorFile;
    private final Map<String, Long> lineOfId = new HashMap<>();
    private long rowNumber;

    Reading(Pass pass, @Nullable NpyFile vectorFile) {
      this.vectorFile = vectorFile;
      labelReader = new Labels(labelSample, options.labelSeparator, pass::warn);
    }

    void advance() {
      rowNumber++;
      if (vectorFile != null) {
        vectorFile.advance();
      }
    }

    Keyed<Item> parse(Row row) {
      String key = ids == null ? Long.toString(rowNumber) : ids.read(row);
      Item item = new Item();
      item.setTitle(Cells.composed(row.cell(title)));
      item.setLabels(labelReader.of(row, labels));
      refuseTotals(key, item);
      item.setFeatures(
          Features.of(vectorFile != null ? vectorFile.vector() : features.read(row, numbers)));
      setOptionalFields(row, item);
      Long earlier = lineOfId.putIfAbsent(key, row.line());
      if (earlier != null) {
        throw new IllegalArgumentException(
            "the id " + Text.quoted(key) + " is already on line " + earlier);
      }
      return new Keyed<>(key, item);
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
        item.setScore(numbers.parse(row.cell(score), header.name(score)));
      }
      if (!Cells.isAbsent(row.cell(cost))) {
        double amount = numbers.parse(row.cell(cost), header.name(cost));
        item.setCost(amount);
        if (amount < 0) {
          throw new IllegalArgumentException(
              header.name(cost) + " is " + row.cell(cost) + "; it must be 0 or more");
        }
      }
      if (!Cells.isAbsent(row.cell(url))) {
        item.setUrl(row.cell(url));
      }
      if (!Cells.isAbsent(row.cell(expiry))) {
        if (times.isDoubtful(row.cell(expiry))) {
          throw Times.unreadable(row.cell(expiry), header.name(expiry));
        }
        item.setExpiresAt(times.parse(row.cell(expiry), header.name(expiry)));
      }
    }
  }
}
