package io.medley.tables.columns;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import io.medley.schemas.codec.DatabaseTimes;
import io.medley.solvers.Internal;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.Times;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.DoubleAccumulator;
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
  /** A score or an expiry that is not known yet. A cost must be, or the item would pass as free. */
  private static final Set<String> UNKNOWN = Set.of("nan", "nat", "tbd", "tba", "?", "unknown");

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
  private final int score;
  private final int cost;
  private final int url;
  private final int expiry;
  private final FeatureColumns features;
  private final Numbers numbers;
  private final Times times;
  private @Nullable Double highestCost;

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
    guess = origin != Origin.LOG;
    roles = new ColumnRoles(table, options.itemColumns());
    if (!table.named() && options.itemColumns().isEmpty()) {
      throw roles.refusal(
          "no header names the columns; add one, such as id,title,genres,f0,f1, or give their"
              + " numbers, as in --id-column 1 --feature-columns 2.."
              + table.columns().size()
              + " for items, or --user-column 1 --item-column 2 for feedback");
    }
    names = new IdAndTitle(table, roles, options, references, origin);
    labels = new LabelColumns(table, roles, options, guessed(ColumnNames.LABELS));
    // A topic's first rows are too few to show that a column holds words.
    Predicate<String> figure =
        cell -> origin == Origin.TOPIC || Cells.hasDigit(DatabaseTimes.finite(cell));
    score = roles.claim("score", options.scoreColumn, guessed(ColumnNames.SCORE), figure);
    cost =
        roles.claim(
            "cost", options.costColumn, guessed(ColumnNames.COST), figure.or(ItemColumns::isFree));
    url = roles.claim("url", options.urlColumn, guessed(ColumnNames.URL));
    expiry =
        roles.claim(
            "expiry",
            options.expiryColumn,
            guessed(ColumnNames.EXPIRY),
            figure.or(ItemColumns::isNever));
    boolean noFeatures = vectorsGiven || (!guess && options.featureColumns.isEmpty());
    features = FeatureColumns.find(table, roles, options, noFeatures);
    numbers =
        Numbers.inferredFrom(
            Stream.concat(Stream.of(score, cost), features.numberColumns().stream().limit(30))
                .flatMap(column -> table.sample(column).limit(300)),
            options.decimalMark());
    times = new Times(table, expiry, options.dateOrder, numbers);
    if (!features.columns().isEmpty()) {
      String marks = numbers.decimalCommas() ? ", with decimal commas" : "";
      roles.assign("features", features.columns(), " (" + dimension() + marks + ")");
    }
    // Text is there to be embedded, so items that have features do without it.
    texts = textColumns(guess && !vectorsGiven && dimension() == 0);
    if (!texts.isEmpty()) {
      roles.assign("text", texts, "");
    }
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
    return row -> {
      Item item = new Item();
      item.setAvailable(true);
      item.setAttributes(Map.of());
      item.setTitle(Cells.composed(row.cell(names.title())));
      item.setLabels(labelReader.apply(row));
      refuseTotals(row.cell(names.id()), item);
      item.setDescription(text(row));
      item.setFeatures(Features.of(features.read(row, numbers)));
      setOptionalFields(row, item, guessed);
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
    return names.id() == NONE && options.idColumn == null && roles.noneAssigned();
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

  private void setOptionalFields(Row row, Item item, GuessedCells guessed) {
    if (!isUnknown(row.cell(score))) {
      item.setScore(
          guessed.read(
              options.scoreColumn,
              "without a score",
              () -> numbers.parse(row.cell(score), roles.name(score))));
    }
    if (!Cells.isAbsent(row.cell(cost))) {
      Double amount =
          guessed.read(
              options.costColumn,
              "with the highest cost in the file, so as not to pass as free",
              () -> parseCost(row.cell(cost), roles.name(cost)));
      item.setCost(amount == null ? highestCost() : amount);
    }
    if (!Cells.isAbsent(row.cell(url))) {
      item.setUrl(row.cell(url));
    }
    if (!isUnknown(row.cell(expiry)) && !isNever(row.cell(expiry))) {
      item.setExpiresAt(
          guessed.read(
              options.expiryColumn,
              "without an expiry",
              () -> parseExpiry(row.cell(expiry), roles.name(expiry))));
    }
  }

  /** It takes one more reading of the file, so it is found only when it is needed. */
  private double highestCost() {
    if (highestCost == null) {
      DoubleAccumulator highest = new DoubleAccumulator(Math::max, 0);
      table.scan(
          cost,
          cell -> {
            double amount = numbers.value(cell);
            highest.accumulate(Double.isFinite(amount) ? amount : 0);
            return true;
          });
      highestCost = highest.get();
    }
    return highestCost;
  }

  private double parseCost(String cell, String column) {
    double amount = isFree(cell) ? 0 : numbers.parse(cell, column);
    if (amount < 0) {
      throw new IllegalArgumentException(column + " is " + cell + "; it must be 0 or more");
    }
    return amount;
  }

  private long parseExpiry(String cell, String column) {
    if (times.isTooSmall(cell)) {
      // It may count days, as a spreadsheet's dates do, so it must not pass for no expiry.
      throw new IllegalArgumentException(Times.unreadable(cell, column).getMessage());
    }
    return times.parse(cell, column);
  }

  private static boolean isUnknown(String cell) {
    return Cells.isAbsent(cell) || UNKNOWN.contains(cell.toLowerCase(Locale.ROOT));
  }

  private static boolean isFree(String cell) {
    return cell.equalsIgnoreCase("free");
  }

  private static boolean isNever(String cell) {
    return cell.equalsIgnoreCase("never");
  }
}
