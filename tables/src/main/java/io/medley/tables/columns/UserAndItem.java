package io.medley.tables.columns;

import io.medley.tables.table.Numbers;
import io.medley.tables.table.Table;
import io.medley.tables.table.Times;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns of users and of items in a table, and tells whether that makes it feedback. */
final class UserAndItem {
  private static final int NONE = ColumnRoles.NONE;

  private static final Pattern RECENT_EPOCH = Pattern.compile("1\\d{9}(\\d{3})?(\\.\\d+)?");

  private final Table table;
  private final ColumnOptions options;
  private final ColumnRoles roles;

  UserAndItem(Table table, ColumnOptions options, ColumnRoles roles) {
    this.table = table;
    this.options = options;
    this.roles = roles;
  }

  int claimUser() {
    if (!table.named() && options.userColumn == null) {
      return roles.assign("user", unnamedIds().findFirst().orElse(NONE));
    }
    List<String> names =
        Stream.of(FeedbackNames.USER, FeedbackNames.OTHER_USER, FeedbackNames.VISIT)
            .flatMap(List::stream)
            .toList();
    return roles.claim("user", options.userColumn, names);
  }

  /** Comes after {@link #claimUser}. */
  int claimItem() {
    if (options.itemColumn != null) {
      return roles.claim("item", options.itemColumn, List.of());
    }
    List<Integer> likely =
        table.named() ? itemCandidates() : unnamedIds().limit(1).boxed().toList();
    if (likely.size() > 1) {
      throw roles.refusal(
          "the item could be any of " + roles.names(likely) + "; say which with --item-column");
    }
    return roles.assign("item", likely.isEmpty() ? NONE : likely.get(0));
  }

  /** Whether the names and the first rows show feedback, whatever the flags say. */
  boolean showFeedback() {
    if (!table.named()) {
      return table.columns().size() <= 4 && showFeedbackWithoutNames();
    }
    if (roles.has(ColumnNames.VECTOR) || FeatureColumns.familiarCount(table.columns()) > 0) {
      return false;
    }
    if (roles.has(FeedbackNames.USER) && roles.has(ColumnNames.ITEM)) {
      return true;
    }
    int user = claimUser();
    if (user == NONE) {
      // A log whose users go by an unknown name must be refused, not read as items.
      return !roles.has(ColumnNames.ID)
          && roles.first(FeedbackNames.EVENT, c -> ReactionColumns.holdsKnownEvents(table, c))
              != NONE;
    }
    List<Integer> items = itemCandidates();
    if (items.isEmpty()) {
      return false;
    }
    return !showItemsWithAnOwner(user, items);
  }

  /** Ids in a table of items never repeat, and whole numbers tell ids from coordinates. */
  private boolean showFeedbackWithoutNames() {
    int[] ids = unnamedIds().toArray();
    if (ids.length < 2
        || table
            .sample(ids[1])
            .anyMatch(cell -> cell.contains(".") && Numbers.POINT.value(cell) % 1 > 0)) {
      return false;
    }
    return table.repeatsIn(ids[0])
        || roles.free().anyMatch(c -> ReactionColumns.holdsKnownEvents(table, c))
        || (table.columns().size() == 4 && table.sample(3).allMatch(FeedbackColumns::isEpoch));
  }

  /**
   * The columns of a table without a header that may hold its users and its items, which come in
   * that order. Events and times are known by their cells, and may stand anywhere.
   */
  private IntStream unnamedIds() {
    int[] ids =
        IntStream.range(0, table.columns().size())
            .filter(c -> !holdsEvents(c) && !holdsTimes(c))
            .toArray();
    return ids.length < 2
        ? roles.free()
        : roles.free().filter(c -> Arrays.binarySearch(ids, c) >= 0);
  }

  private boolean holdsEvents(int column) {
    return ReactionColumns.holdsKnownEvents(table, column)
        || ReactionColumns.holdsUnnamedEvents(table, column);
  }

  /** Long ids look like counts of seconds, so ids before a rating or an amount stay ids. */
  private boolean holdsTimes(int column) {
    boolean endsInNumbers = table.mostlyHolds(table.columns().size() - 1, Numbers::isNumber);
    return table.mostlyHolds(column, Times::looksLikeDate)
        || (!endsInNumbers && table.mostlyHolds(column, RECENT_EPOCH.asMatchPredicate()));
  }

  /** Whether the rows are rather items, each of which has an author or belongs to an order. */
  private boolean showItemsWithAnOwner(int user, List<Integer> items) {
    boolean itemsRepeat = items.stream().allMatch(table::repeatsIn);
    boolean titled = roles.has(ColumnNames.TITLE);
    boolean reacted =
        Stream.of(
                List.of("rating", "stars"),
                FeedbackNames.EVENT,
                FeedbackNames.QUANTITY,
                FeedbackNames.PLAYS)
            .anyMatch(roles::has);
    boolean ofPeople = !FeedbackNames.VISIT.contains(roles.key(user));
    if (reacted && ofPeople && !isOtherId(items.get(0)) && (itemsRepeat || !titled)) {
      return false;
    }
    boolean keyed = roles.has(List.of("id", "uuid")) || !itemsRepeat;
    return keyed && (titled || roles.has(ColumnNames.LABELS) || roles.has(ColumnNames.TEXT));
  }

  /** The column with a familiar name, or else those named as ids, or else one of names. */
  private List<Integer> itemCandidates() {
    List<String> names =
        Stream.concat(ColumnNames.ITEM.stream(), FeedbackNames.OTHER_ITEM.stream()).toList();
    int familiar = roles.choose("--item-column", null, names);
    if (familiar != NONE) {
      return List.of(familiar);
    }
    List<Integer> ids = roles.free().filter(c -> isId(c) && !isAboutUsers(c)).boxed().toList();
    List<Integer> ofItems = ids.stream().filter(c -> !isOtherId(c)).toList();
    if (!ofItems.isEmpty()) {
      return ofItems;
    }
    int name = roles.choose("--item-column", null, FeedbackNames.ITEM_NAME);
    return name == NONE ? ids : List.of(name);
  }

  /** Where the users are USERID, nothing sets the ending of DISHID apart either. */
  private boolean isId(int column) {
    boolean runTogether = table.columns().contains("userid") || table.columns().contains("USERID");
    return ColumnNames.endsInId(table.columns().get(column))
        || (runTogether && roles.key(column).matches(".{3,}(?<!pa|val)id"));
  }

  private boolean isOtherId(int column) {
    return FeedbackNames.OTHER_ID.matcher(roles.key(column)).matches();
  }

  private boolean isAboutUsers(int column) {
    String key = roles.key(column);
    return FeedbackNames.USER.contains(key) || FeedbackNames.OTHER_USER.contains(key);
  }
}
