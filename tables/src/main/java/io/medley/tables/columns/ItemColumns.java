package io.medley.tables.columns;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.Times;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a table with a row for each item, and how to read such a row. */
@Internal
public final class ItemColumns {

  private static final int NONE = ColumnRoles.NONE;
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|average):?");

  /** Where a table of items comes from. */
  public enum Origin {
    /** A file with a row for each item. */
    FILE,
    /** A topic, where a later row may replace an earlier one. */
    TOPIC,
    /** The feedback itself. Its column of items is the id, and only flags give other roles. */
    LOG
  }

  private final Table table;
  private final ColumnOptions options;
  private final boolean guess;
  private final ColumnRoles roles;
  private final IdAndTitle names;
  private final LabelColumns labels;
  private final List<Integer> texts;
  private final int url;
  private final FigureColumns figures;
  private final FeatureColumns features;
  private final Numbers numbers;
  private final Times times;

  private final Origin origin;
  private final boolean readsNothing;
  private final AvailabilityColumns availability;
  private final GroupColumn group;
  private final @Nullable RepeatedRows repeats;
  private final AttributeColumns attributes;

  /**
   * Gives the columns of a topic's rows their roles.
   *
   * @param vectorsGiven whether the features come from elsewhere, so that no column holds them
   */
  public ItemColumns(Table table, ColumnOptions options, boolean vectorsGiven) {
    this(table, options, vectorsGiven, null, Origin.TOPIC);
  }

  /**
   * Gives the columns their roles, for items that come with feedback.
   *
   * @param references how the feedback refers to the items, if there is any
   */
  public ItemColumns(
      Table table,
      ColumnOptions options,
      boolean vectorsGiven,
      @Nullable ItemReferences references,
      Origin origin) {

    this.table = table;
    this.options = options;
    this.origin = origin;
    guess = origin != Origin.LOG;
    roles = new ColumnRoles(table, options.columnsWithARole());
    if (!table.named() && options.itemColumns().isEmpty()) {
      throw roles.refusal(
          "no header names the columns; add one, such as id,title,genres,f0,f1, or give their"
              + " numbers, as in --id-column 1 --feature-columns 2.."
              + table.columns().size()
              + " for items, or --user-column 1 --item-column 2 for feedback");
    }
    names = new IdAndTitle(table, roles, options, references, origin);
    labels = new LabelColumns(table, roles, options, guessed(ColumnNames.LABELS));
    figures = new FigureColumns(table, roles, options, origin);
    url = roles.claim("url", options.urlColumn, guessed(ColumnNames.URL));
    roles.showLast("expiry");
    boolean noFeatures = vectorsGiven || (!guess && options.featureColumns.isEmpty());
    features = FeatureColumns.find(table, roles, options, noFeatures);
    numbers =
        Numbers.inferredFrom(
            Stream.concat(
                    Stream.of(figures.score, figures.cost),
                    features.numberColumns().stream().limit(30))
                .flatMap(column -> table.sample(column).limit(300)),
            options.decimalMark());
    times = new Times(table, figures.expiry, options.dateOrder, numbers);
    if (!features.columns().isEmpty()) {
      String marks = numbers.decimalCommas() ? ", with decimal commas" : "";
      roles.assign("features", features.columns(), " (" + dimension() + marks + ")");
    }
    // Text is there to be embedded, so items that have features do without it.
    texts = textColumns(guess && !vectorsGiven && dimension() == 0);
    if (!texts.isEmpty()) {
      roles.assign("text", texts, "");
    }
    readsNothing = names.id() == NONE && options.idColumn == null && roles.noneAssigned();

    availability = new AvailabilityColumns(table, roles, options, guess);
    group = new GroupColumn(table, roles, options, guess, names.id());
    repeats =
        origin == Origin.FILE && !vectorsGiven
            ? RepeatedRows.find(
                table,
                roles,
                names,
                present(List.of(names.title()), texts, features.columns()),
                labels.indexes(),
                dimension() == 0)
            : null;
    attributes =
        new AttributeColumns(table, roles, options, spareColumns(), availability.counts(), repeats);
    if (guess
        && references == null
        && options.idColumn == null
        && dimension() == 0
        && mayBeFeedback()) {
      roles.remark(
          "a row is read as an item (if it is what a user did, give --user-column and --item-column)");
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

  /** Whether any column holds descriptions. */
  public boolean hasText() {
    return !texts.isEmpty();
  }

  /** How many features the columns hold, or 0. */
  public int dimension() {
    return features.dimension();
  }

  /** The name of the column whose cell holds all the features, or null if no one column does. */
  public @Nullable String vectorColumn() {
    boolean oneCell = dimension() > 0 && features.numberColumns().isEmpty();
    return oneCell ? roles.name(features.columns().get(0)) : null;
  }

  /** Whether no column holds features, and no flag has said that there are to be none. */
  public boolean wantsFeatures() {
    return dimension() == 0 && options.featureColumns.isEmpty();
  }

  /** The id in a row, or null where the table gives it none. */
  public @Nullable String id(Row row) {
    return names.read(row);
  }

  /**
   * Turns rows into items, on one thread. It remembers the spellings of the labels that it has
   * seen. A bad cell is an {@link IllegalArgumentException}.
   */
  public Function<Row, Item> reader(Consumer<String> warn) {
    return reader(warn, new GuessedCells(true));
  }

  /** The same for a file, whose guessed columns may have cells that cannot be read. */
  public Function<Row, Item> reader(Consumer<String> warn, GuessedCells guessed) {

    Function<Row, List<String>> labelReader = labels.reader(warn);
    Predicate<Row> isAvailable = availability.reader(warn);
    Function<Row, Map<String, Object>> attributeReader = attributes.reader(warn);
    List<Integer> ofTheProduct = new ArrayList<>(availability.statements());
    ofTheProduct.addAll(present(List.of(names.title(), url), labels.indexes(), texts));
    if (group.namesParents()) {
      ofTheProduct.addAll(attributes.describing());
    }
    Function<Row, GroupColumn.Grouped> groups =
        group.reader(ofTheProduct, availability, origin == Origin.FILE);
    return written -> {
      GroupColumn.Grouped grouped = groups.apply(written);
      Row row = grouped.row();
      Item item = new Item();
      item.setGroup(grouped.group());
      item.setAvailable(isAvailable.test(row) && !grouped.ruledOut());
      item.setAttributes(attributeReader.apply(row));
      item.setTitle(Cells.composed(row.cell(names.title())));
      item.setLabels(labelReader.apply(row));
      refuseTotals(row.cell(names.id()), item);
      names.requireProduct(row);
      item.setDescription(text(row));
      item.setFeatures(Features.of(features.read(row, numbers)));
      item.setUrl(Cells.isAbsent(row.cell(url)) ? null : row.cell(url));
      figures.read(row, item, numbers, times, guessed);
      return item;
    };
  }

  /**
   * Whether the ids are only names that Medley chose for want of ids, and so need not be unique.
   */
  public boolean idStandsIn() {
    return names.idStandsIn();
  }

  /** Whether 2.0 is an id of its own here, and not item 2. */
  public boolean hasDecimalIds() {
    return names.hasDecimalIds();
  }

  /** Whether no column has a role, so that the items would be nothing but their rows' numbers. */
  public boolean readsNothing() {
    return readsNothing;
  }

  /** Starts a reading of the table with a row for each item, which the caller closes. */
  public Table.Rows itemRows(Consumer<String> warn) throws IOException {
    return repeats == null ? table.rows(warn) : repeats.open(warn);
  }

  /** The columns without a role, and those of stock or of a price that serves as the cost. */
  private List<Integer> spareColumns() {
    if (!guess || !table.named()) {
      return List.of();
    }
    int cost = figures.cost;
    boolean priced = cost != NONE && !ColumnNames.COST.contains(roles.key(cost));
    return present(
        roles.free().boxed().toList(), availability.counts(), List.of(priced ? cost : NONE));
  }

  private static List<Integer> present(
      List<Integer> some, List<Integer> more, List<Integer> others) {
    return Stream.of(some, more, others)
        .flatMap(List::stream)
        .filter(column -> column != NONE)
        .sorted()
        .toList();
  }

  private boolean mayBeFeedback() {
    boolean bare = names.title() == NONE && labels.isEmpty();
    return roles.has(FeedbackNames.USER)
        || (bare && (roles.has(List.of("rating")) || roles.has(FeedbackNames.EVENT)));
  }

  private List<String> guessed(List<String> familiar) {
    return guess ? familiar : List.of();
  }

  private List<Integer> textColumns(boolean mayGuess) {
    Stream<Integer> columns =
        options.textColumns.isEmpty()
            ? Stream.of(mayGuess ? roles.first(ColumnNames.TEXT, c -> true) : NONE)
            : options.textColumns.stream()
                .map(given -> roles.choose("--text-column", given, List.of()));
    return columns.filter(column -> column != NONE).toList();
  }

  /** The row's texts, one on a line, or null without any. */
  private @Nullable String text(Row row) {
    if (texts.isEmpty()) {
      return null;
    }
    String text =
        texts.stream()
            .map(row::cell)
            .filter(cell -> !Cells.isAbsent(cell))
            .collect(Collectors.joining("\n"));
    return text.isEmpty() ? null : Cells.composed(text);
  }

  private void refuseTotals(String key, Item item) {
    boolean titleIsId = names.id() == names.title();
    boolean bare = item.getLabels().isEmpty() && (item.getTitle().isEmpty() || titleIsId);
    if (bare && (!titleIsId || !labels.isEmpty()) && TOTAL.matcher(key).matches()) {
      throw new IllegalArgumentException(
          Text.quoted(key) + " looks like a row of totals, not an item");
    }
  }
}
