package io.medley.tables.columns;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.solvers.catalog.LabelKey;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.feedback.CommonEvents;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.Times;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a log that say what the user did: a rating, an event, or a count. */
final class ReactionColumns {
  private static final int NONE = ColumnRoles.NONE;

  /** A column with more names than this in its first rows holds something other than events. */
  private static final int MOST_EVENT_NAMES = 50;

  private static final int MOST_UNFAMILIAR_EVENTS = 10;
  private static final Pattern EVENT_SHAPE = Pattern.compile("[A-Za-z][A-Za-z _-]{0,30}");

  private static final Set<String> YES = Set.of("true", "t", "yes", "y");
  private static final Set<String> NO = Set.of("false", "f", "no", "n");
  private static final Map<String, FeedbackKind> KINDS =
      Map.of(
          "view",
          FeedbackKind.VIEW,
          "like",
          FeedbackKind.LIKE,
          "dislike",
          FeedbackKind.DISLIKE,
          "rating",
          FeedbackKind.RATING);

  private final Table table;
  private final ColumnRoles roles;
  private final int kind;
  private final int event;
  private final int rating;
  private final int count;
  private final @Nullable String countFlag;
  private final boolean yesOrNo;
  private final Numbers numbers;
  private final Numbers counts;

  /** By their cells, since a log repeats a few of them millions of times. */
  private final Map<String, String> eventNames = new ConcurrentHashMap<>();

  /** Whether the counts' column holds a rating in the rows whose event is one. */
  private final boolean countMayBeRating;

  /**
   * Gives roles to columns that have none yet.
   *
   * @param byPosition whether the one column that is left in a table without a header is the rating
   */
  ReactionColumns(Table table, ColumnOptions options, ColumnRoles roles, boolean byPosition) {
    this.table = table;
    this.roles = roles;
    event =
        roles.assign(
            "event",
            options.eventColumn != null
                ? roles.choose("--event-column", options.eventColumn, List.of())
                : guessEvent());
    kind = roles.assign("kind", roles.first(FeedbackNames.KIND, c -> true));
    int named = roles.choose("--rating-column", options.ratingColumn, List.of());
    int amount = roles.choose("--count-column", options.countColumn, List.of());
    if (named != NONE && options.countColumn == null && countNames().contains(roles.key(named))) {
      amount = named;
      named = NONE;
      countFlag = options.ratingColumn;
    } else {
      countFlag = options.countColumn;
      amount = countFlag == null ? guessCount() : amount;
    }
    count = roles.assign("count", amount);
    countMayBeRating = count != NONE && FeedbackNames.EVENT_VALUE.contains(roles.key(count));
    rating = roles.assign("rating", options.ratingColumn != null ? named : guessRating(byPosition));
    yesOrNo = holdsYesOrNo(rating) && table.sample(rating).anyMatch(cell -> !cell.equals("0"));
    numbers =
        Numbers.inferredFrom(
            Stream.concat(table.sample(rating), table.sample(count)), options.decimalMark());
    counts = numbers.withoutDefaultMark();
  }

  Numbers numbers() {
    return numbers;
  }

  /** A column that may say what users did, in a table whose rows would otherwise all be views. */
  int overlooked() {
    if (event != NONE || kind != NONE || rating != NONE || count != NONE) {
      return NONE;
    }
    return roles
        .free()
        .filter(
            c -> !table.columns().get(c).isEmpty() && !ColumnNames.endsInId(table.columns().get(c)))
        .filter(
            c ->
                holdsYesOrNo(c)
                    || (holdsNumbers(c) && !table.mostlyHolds(c, FeedbackColumns::isEpoch)))
        .findFirst()
        .orElse(NONE);
  }

  /** Sets the kind, the event and the value; a bad cell is an {@link IllegalArgumentException}. */
  void read(Row row, Feedback feedback, GuessedCells guessed) {
    Double stars = rating(row.cell(rating));
    Double amount =
        Cells.isAbsent(row.cell(count))
            ? null
            : guessed.read(
                countFlag,
                "without a count",
                () -> counts.parse(row.cell(count), roles.name(count)));
    boolean hasEvent = !Cells.isAbsent(row.cell(event));
    String cell = hasEvent ? row.cell(event) : row.cell(kind);
    String name =
        Cells.isAbsent(cell)
            ? ""
            : eventNames.size() < MOST_EVENT_NAMES
                ? eventNames.computeIfAbsent(cell, ReactionColumns::eventName)
                : eventName(cell);
    if (CommonEvents.isRating(name)) {
      stars = stars == null && countMayBeRating ? amount : stars;
      if (stars == null) {
        throw new IllegalArgumentException(
            "the " + (hasEvent ? "event" : "kind") + " is " + name + ", but the row has no rating");
      }
      name = "";
    }
    FeedbackKind plain = KINDS.get(name);
    if (!hasEvent && plain != null && amount == null) {
      feedback.setKind(plain);
      feedback.setValue(stars);
    } else if (stars != null && (stars != 0 || yesOrNo || name.isEmpty())) {
      // Beside an event, a rating of 0 only fills the cell.
      feedback.setKind(FeedbackKind.RATING);
      feedback.setValue(stars);
    } else {
      feedback.setKind(plain == null ? FeedbackKind.VIEW : plain);
      feedback.setEvent(!name.isEmpty() ? name : amount == null ? null : countedEvent());
      feedback.setValue(amount);
    }
  }

  /**
   * A common event is also known as it may be typed: in full-width letters, or with a full stop.
   */
  private static String eventName(String cell) {
    String name = FeedbackRules.eventName(cell);
    String plain = LabelKey.of(name);
    return !plain.equals(name) && isKnownEvent(plain) ? plain : name;
  }

  private @Nullable Double rating(String cell) {
    if (Cells.isAbsent(cell)) {
      return null;
    }
    String word = yesOrNo ? cell.toLowerCase(Locale.ROOT) : "";
    if (YES.contains(word) || NO.contains(word)) {
      return YES.contains(word) ? 1.0 : 0.0;
    }
    return numbers.parse(cell, roles.name(rating));
  }

  /** What is counted, where no column names the event. */
  private String countedEvent() {
    if (FeedbackNames.QUANTITY.contains(roles.key(count))) {
      return "purchase";
    }
    return FeedbackNames.PLAYS.contains(roles.key(count)) ? "play" : "count";
  }

  private int guessEvent() {
    int named =
        roles.first(
            FeedbackNames.EVENT,
            c -> table.sample(c).distinct().count() <= MOST_EVENT_NAMES && !holdsYesOrNo(c));
    return named != NONE
        ? named
        : roles
            .free()
            .filter(
                c ->
                    !FeedbackNames.KIND.contains(roles.key(c))
                        && (holdsKnownEvents(table, c) || holdsUnnamedEvents(table, c)))
            .findFirst()
            .orElse(NONE);
  }

  /** Whether most of a column's first cells are the names of common events. */
  static boolean holdsKnownEvents(Table table, int column) {
    return table.mostlyHolds(column, ReactionColumns::isKnownEvent);
  }

  /**
   * Whether a column of a table without a header holds a few words, as events do, beside a column
   * with more values that can be the items'.
   */
  static boolean holdsUnnamedEvents(Table table, int column) {
    if (table.named()
        || column == 0
        || table.mostlyHolds(column, ReactionColumns::isYesOrNo)
        || !table.sample(column).allMatch(EVENT_SHAPE.asMatchPredicate())) {
      return false;
    }
    long words = table.sample(column).distinct().count();
    IntStream others = IntStream.range(1, table.columns().size()).filter(c -> c != column);
    return words <= MOST_UNFAMILIAR_EVENTS
        && others.anyMatch(
            c ->
                table.repeatsIn(c)
                    && table.sample(c).distinct().count() > words
                    && (c < column
                        || !table.mostlyHolds(
                            c, cell -> Numbers.isNumber(cell) || Times.looksLikeDate(cell))));
  }

  private int guessCount() {
    int counted = roles.first(countNames(), this::holdsNumbers);
    if (counted == NONE) {
      counted =
          roles.first(
              FeedbackNames.WEIGHT,
              c ->
                  holdsNumbers(c)
                      && table.sample(c).noneMatch(cell -> cell.startsWith("-"))
                      && !holdsYesOrNo(c));
    }
    return counted != NONE || event == NONE
        ? counted
        : roles.first(
            FeedbackNames.EVENT_VALUE, c -> table.sample(c).findAny().isEmpty() || holdsNumbers(c));
  }

  private int guessRating(boolean byPosition) {
    if (byPosition) {
      return roles.free().filter(c -> holdsNumbers(c) || holdsYesOrNo(c)).findFirst().orElse(NONE);
    }
    IntPredicate numeric = this::holdsNumbers;
    int familiar = roles.choose("--rating-column", null, FeedbackNames.RATING);
    // Ratings in words must not pass for views, but a "value" or a "score" may be anything.
    boolean fits =
        familiar == NONE
            || FeedbackNames.OWN_RATING.matcher(roles.key(familiar)).matches()
            || table.sample(familiar).findAny().isEmpty()
            || table.sample(familiar).anyMatch(cell -> Numbers.isNumber(cell) || isYesOrNo(cell));
    return IntStream.of(
            fits ? familiar : NONE,
            roles.first(FeedbackNames.OTHER_RATING, numeric),
            roles
                .free()
                .filter(c -> FeedbackNames.OWN_RATING.matcher(roles.key(c)).matches())
                .filter(numeric)
                .findFirst()
                .orElse(NONE),
            roles.first(FeedbackNames.YES_OR_NO, this::holdsYesOrNo),
            roles.first(FeedbackNames.EVENT, this::holdsYesOrNo),
            roles.first(FeedbackNames.WEIGHT, numeric),
            roles.first(FeedbackNames.EVENT_VALUE, numeric))
        .filter(column -> column != NONE)
        .findFirst()
        .orElse(NONE);
  }

  private boolean holdsNumbers(int column) {
    return table.mostlyHolds(column, Numbers::isNumber);
  }

  /** Counts are often mostly ones, so as numbers, all of the first cells must be a yes or a no. */
  private boolean holdsYesOrNo(int column) {
    return table.mostlyHolds(column, ReactionColumns::isYesOrNo)
        && table.sample(column).filter(Numbers::isNumber).allMatch(ReactionColumns::isYesOrNo);
  }

  private static List<String> countNames() {
    return Stream.of(FeedbackNames.PLAYS, FeedbackNames.QUANTITY, FeedbackNames.OTHER_COUNT)
        .flatMap(List::stream)
        .toList();
  }

  private static boolean isYesOrNo(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    return YES.contains(word) || NO.contains(word) || word.matches("(-?1|0)(\\.0)?");
  }

  static boolean isKnownEvent(String cell) {
    return EVENT_SHAPE.matcher(cell).matches() && FeedbackRules.DEFAULT.knows(cell);
  }
}
