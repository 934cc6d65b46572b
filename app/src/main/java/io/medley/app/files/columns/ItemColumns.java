package io.medley.app.files.columns;

import io.medley.app.files.table.Cells;
import io.medley.app.files.table.Numbers;
import io.medley.app.files.table.Row;
import io.medley.app.files.table.Table;
import io.medley.app.files.table.Times;
import io.medley.schemas.DatabaseTimes;
import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

  private final ColumnOptions options;
  private final boolean guess;
  private final ColumnRoles roles;
  private final int id;
  private final @Nullable IdColumn ids;
  private final boolean idStandsIn;
  private final int title;
  private final List<LabelReader.Column> labels;
  private final List<String> labelSample;
  private final List<Integer> texts;
  private final int score;
  private final int cost;
  private final int url;
  private final int expiry;
  private final FeatureColumns features;
  private final Numbers numbers;
  private final Times times;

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
   * @param idHint what the feedback calls its column of items; a column of that name is a likely id
   */
  public ItemColumns(
      Table table,
      ColumnOptions options,
      boolean vectorsGiven,
      @Nullable String idHint,
      Origin origin) {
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
    int named = namedId(table, idHint);
    // In a file, a row's number can always serve; but feedback may know the items by no other name.
    IntPredicate canStandIn =
        c ->
            c != NONE
                && (origin == Origin.TOPIC
                    || table.tellsRowsApart(c)
                    || (idHint != null && (roles.find(idHint) == c || c == named)));
    boolean firm =
        options.idColumn != null
            || !guess
            || (named != NONE && !ColumnNames.ID_OR_NAME.contains(roles.key(named)));
    int ownId =
        roles.assign(
            "id",
            firm
                ? named
                : IntStream.of(named, rowNames(table)).filter(canStandIn).findFirst().orElse(NONE));
    int ownTitle = roles.claim("title", options.titleColumn, guessed(ColumnNames.TITLE));
    id = !firm && ownId == NONE && canStandIn.test(ownTitle) ? ownTitle : ownId;
    idStandsIn = !firm && id != NONE;
    boolean untitled = guess && options.titleColumn == null && ownTitle == NONE;
    title = untitled ? roles.assign("title", otherTitle()) : ownTitle;
    if (ownId == NONE) {
      roles.note("id", id == NONE ? "the row's number, from " + table.numberOf(1) : "the title");
    }
    ids =
        id == NONE
            ? null
            : new IdColumn(
                table,
                roles,
                id,
                guess ? IdColumn.listsDecimalIds(table, id) : IdColumn.holdsFractions(table, id));
    labels = labelColumns(table);
    labelSample =
        labels.stream()
            .filter(c -> !c.splitAtSpaces())
            .flatMap(c -> table.sample(c.index()))
            .toList();
    if (!labels.isEmpty()) {
      roles.assign(
          "labels", labels.stream().map(LabelReader.Column::index).toList(), labelRemark());
    } else if (options.prefixLabels) {
      throw roles.refusal("--prefix-labels needs labels; name their columns with --label-column");
    }
    // A figure in an unknown form is a bad row. So is a word on a topic, whose first rows are few.
    Predicate<String> figure =
        cell -> origin == Origin.TOPIC || Cells.hasDigit(DatabaseTimes.finite(cell));
    score = roles.claim("score", options.scoreColumn, guessed(ColumnNames.SCORE), figure);
    cost = roles.claim("cost", options.costColumn, guessed(ColumnNames.COST), figure);
    url = roles.claim("url", options.urlColumn, guessed(ColumnNames.URL));
    expiry = roles.claim("expiry", options.expiryColumn, guessed(ColumnNames.EXPIRY), figure);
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
        && idHint == null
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
    return ids == null || (idStandsIn && row.cell(id).isEmpty()) ? null : ids.read(row);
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
      item.setDescription(text(row));
      item.setFeatures(Features.of(features.read(row, numbers)));
      setOptionalFields(row, item);
      return item;
    };
  }

  /**
   * Whether the ids are only names that Medley chose for want of ids, and so need not be unique.
   */
  public boolean idStandsIn() {
    return idStandsIn;
  }

  /** Whether 2.0 is an id of its own here, and not item 2. */
  public boolean hasDecimalIds() {
    return ids != null && ids.keepsPoints();
  }

  /** Whether no column has a role, so that the items would be nothing but their rows' numbers. */
  public boolean readsNothing() {
    return id == NONE && options.idColumn == null && roles.noneAssigned();
  }

  /** A column such as Series_Title, or Place_Name beside Place_Id. It never stands in for an id. */
  private int otherTitle() {
    List<String> names = new ArrayList<>(ColumnNames.OTHER_TITLE);
    if (id != NONE) {
      names.add(roles.key(id).replaceFirst("id$", "") + "name");
    } else {
      names.addAll(ColumnNames.ID_OR_NAME);
    }
    roles
        .free()
        .mapToObj(roles::key)
        .filter(key -> key.endsWith("title") && !key.endsWith("subtitle"))
        .forEach(names::add);
    return roles.first(names, column -> true);
  }

  private boolean mayBeFeedback() {
    boolean bare = title == NONE && labels.isEmpty();
    return roles.has(FeedbackNames.USER)
        || (bare && (roles.has(List.of("rating")) || roles.has(FeedbackNames.EVENT)));
  }

  private List<String> guessed(List<String> familiar) {
    return guess ? familiar : List.of();
  }

  private int namedId(Table table, @Nullable String hint) {
    if (options.idColumn != null) {
      return roles.choose("--id-column", options.idColumn, List.of());
    }
    return !guess && hint != null ? roles.find(hint) : new ItemIdGuess(table, roles, hint).column();
  }

  /** R and pandas save their row names in a first column that has no name. */
  private static int rowNames(Table table) {
    return table.columns().get(0).isEmpty() && table.sample(0).findAny().isPresent() ? 0 : NONE;
  }

  private List<LabelReader.Column> labelColumns(Table table) {
    Stream<Integer> columns =
        options.labelColumns.isEmpty()
            ? Stream.of(roles.choose("--label-column", null, guessed(ColumnNames.LABELS)))
            : options.labelColumns.stream()
                .map(given -> roles.choose("--label-column", given, List.of()));
    return columns
        .filter(column -> column != NONE)
        .map(
            column ->
                new LabelReader.Column(
                    column,
                    options.prefixLabels ? ColumnNames.untyped(roles.name(column)) + ":" : "",
                    isListOfWords(table, column)))
        .toList();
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

  /** RecBole's lists have spaces between their members, unless they have commas or bars. */
  private static boolean isListOfWords(Table table, int column) {
    return table.columns().get(column).endsWith(":token_seq")
        && LabelReader.separatorOf(table.sample(column).toList(), null) == null;
  }

  private String labelRemark() {
    String separator = LabelReader.separatorOf(labelSample, options.labelSeparator);
    if (separator == null && labels.stream().anyMatch(LabelReader.Column::splitAtSpaces)) {
      return ", split at spaces";
    }
    boolean usual = separator == null || separator.equals("|") || separator.isEmpty();
    return usual ? "" : ", split at '" + separator + "'";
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
