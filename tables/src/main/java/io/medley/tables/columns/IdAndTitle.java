package io.medley.tables.columns;

import io.medley.schemas.Text;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns that name a table's items. Either may be missing, and one may be both. */
final class IdAndTitle {
  private static final int NONE = ColumnRoles.NONE;

  private final Table table;
  private final ColumnRoles roles;
  private final int id;
  private final int title;
  private final boolean idStandsIn;
  private final boolean titledHandles;
  private final @Nullable IdColumn ids;

  /**
   * Gives the two roles.
   *
   * @param references how the feedback that comes with the items refers to them, if there is any
   */
  IdAndTitle(
      Table table,
      ColumnRoles roles,
      ColumnOptions options,
      @Nullable ItemReferences references,
      ItemColumns.Origin origin) {
    this.table = table;
    this.roles = roles;
    boolean guess = origin != ItemColumns.Origin.LOG;
    String hint = references == null ? null : references.column();
    int hinted = hint == null ? NONE : roles.find(hint);
    int named =
        options.idColumn != null
            ? roles.choose("--id-column", options.idColumn, List.of())
            : guess ? guessId(hinted, origin) : hinted;
    boolean certain =
        options.idColumn != null
            || !guess
            || (named != NONE && !ColumnNames.ID_OR_NAME.contains(roles.key(named)));
    // A row's number can serve in place of a name that repeats, unless other rows refer to the
    // name.
    boolean referredTo = hint != null || origin == ItemColumns.Origin.TOPIC;
    IntPredicate usable = c -> c != NONE && (referredTo || table.tellsRowsApart(c));
    IntPredicate canStandIn =
        certain || references == null
            ? usable
            : likeReferences(
                usable,
                references,
                named,
                rowNames(table),
                roles.choose("--title-column", options.titleColumn, ColumnNames.TITLE));

    int ownId =
        roles.assign(
            "id",
            certain
                ? named
                : IntStream.of(named, rowNames(table)).filter(canStandIn).findFirst().orElse(NONE));
    int ownTitle = roles.claim("title", options.titleColumn, guess ? ColumnNames.TITLE : List.of());
    id = !certain && ownId == NONE && canStandIn.test(ownTitle) ? ownTitle : ownId;
    idStandsIn = !certain && id != NONE;
    boolean untitled = guess && options.titleColumn == null && ownTitle == NONE;
    title = untitled ? roles.assign("title", otherTitle()) : ownTitle;
    if (ownId == NONE) {
      roles.note("id", id == NONE ? "the row's number, from " + table.numberOf(1) : "the title");
    }
    boolean decimalIds =
        guess ? IdColumn.listsDecimalIds(table, id) : IdColumn.holdsFractions(table, id);
    ids = id == NONE ? null : new IdColumn(table, roles, id, decimalIds);
    titledHandles =
        origin == ItemColumns.Origin.FILE
            && idIsHandle()
            && table.sample(title).findAny().isPresent();
  }

  int id() {
    return id;
  }

  int title() {
    return title;
  }

  /** Whether the ids are only names that were chosen for want of ids. */
  boolean idStandsIn() {
    return idStandsIn;
  }

  boolean hasDecimalIds() {
    return ids != null && ids.keepsPoints();
  }

  /** The id in a row, or null where the table gives it none. */
  @Nullable String read(Row row) {
    return ids == null || (idStandsIn && row.cell(id).isEmpty()) ? null : ids.read(row);
  }

  /** Refuses the rows of a handle that none gives a title: they have lost their product's row. */
  void requireProduct(Row row) {
    if (titledHandles && row.cell(title).isEmpty()) {
      throw new IllegalArgumentException(
          "no row with the %s %s has a title".formatted(roles.name(id), Text.quoted(row.cell(id))));
    }
  }

  boolean idIsHandle() {
    return id != NONE && ColumnNames.HANDLE.contains(roles.key(id));
  }

  /**
   * Narrows the stand-ins to those that hold what the feedback holds, numbers or words, if any
   * does. A row's mere position is none of them, since the feedback might count from 0 or from 1.
   */
  private IntPredicate likeReferences(
      IntPredicate usable, ItemReferences references, int... candidates) {
    IntPredicate alike =
        usable.and(c -> table.mostlyHolds(c, Numbers::isNumber) == references.byNumbers());
    boolean indexIsAlike = references.byNumbers() && table.isNumberedByWriter();
    return indexIsAlike || IntStream.of(candidates).anyMatch(alike) ? alike : usable;
  }

  private int guessId(int hinted, ItemColumns.Origin origin) {
    boolean hintIsAnId = hinted != NONE && !ColumnNames.TITLE.contains(roles.key(hinted));
    // A column called "id" comes first, since a table may also hold the ids of other systems.
    if (hintIsAnId && roles.find("id") == NONE && !table.repeatsIn(hinted)) {
      return hinted;
    }
    int familiar = roles.choose("--id-column", null, ColumnNames.ID);
    int handle = origin == ItemColumns.Origin.FILE ? handle() : NONE;
    if (handle != NONE
        && (familiar == NONE ? !hintIsAnId || hinted == handle : isUntitledIn(handle))) {
      return handle;
    }
    if (familiar != NONE) {
      return familiar;
    }
    // Where the feedback's column repeats here, a repeated id is a better error than a wrong match.
    if (hintIsAnId) {
      return hinted;
    }
    return roles
        .free()
        .filter(c -> ColumnNames.endsInId(table.columns().get(c)) && !table.repeatsIn(c))
        .boxed()
        .min(
            Comparator.<Integer, Boolean>comparing(c -> !table.tellsRowsApart(c))
                .thenComparing(c -> FeedbackNames.USER.contains(roles.key(c))))
        .orElse(roles.first(ColumnNames.CODE, c -> !table.repeatsIn(c)));
  }

  /** The column of handles, if no two titles share one, as those of a user's posts would. */
  private int handle() {
    int handle = roles.first(ColumnNames.HANDLE, column -> true);
    int titles = roles.any(ColumnNames.TITLE);
    if (handle == NONE || titles == NONE) {
      return NONE;
    }
    Map<String, String> titleOf = new HashMap<>();
    boolean oneEach =
        table.sampleRows().stream()
            .filter(row -> !row.cell(titles).isEmpty())
            .allMatch(
                row ->
                    !row.cell(handle).isEmpty()
                        && titleOf
                            .computeIfAbsent(row.cell(handle), first -> row.cell(titles))
                            .equals(row.cell(titles)));
    return oneEach ? handle : NONE;
  }

  /** Whether a handle's further rows leave the title out, and so are no items of their own. */
  private boolean isUntitledIn(int handle) {
    return table.repeatsIn(handle)
        && table.sample(roles.any(ColumnNames.TITLE)).count() < table.sample(handle).count();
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

  /** R and pandas save their row names in a first column that has no name. */
  private static int rowNames(Table table) {
    return table.columns().get(0).isEmpty() && table.sample(0).findAny().isPresent() ? 0 : NONE;
  }
}
