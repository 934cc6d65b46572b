package io.medley.tables.columns;

import io.medley.schemas.Text;
import io.medley.tables.input.TerminalText;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a table's columns their roles, and remembers them so that the guess can be shown. */
final class ColumnRoles {
  /** Stands for a column that the table lacks. */
  static final int NONE = Row.NO_COLUMN;

  private static final int NAMES_SHOWN = 12;

  private final Table table;
  private final List<String> keys;
  private final BitSet taken = new BitSet();
  private final BitSet reserved = new BitSet();
  private final List<String> roles = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();

  ColumnRoles(Table table, List<String> namedByFlags) {
    this.table = table;
    keys = table.columns().stream().map(ColumnNames::key).toList();
    // A column that a flag names is never guessed to be something else.
    namedByFlags.stream().mapToInt(this::find).filter(c -> c >= 0).forEach(reserved::set);
  }

  /** The column that a flag names or, without the flag, the first with a familiar name. */
  int choose(String flag, @Nullable String given, List<String> familiar) {
    if (given != null) {
      return given.equals("none") && find(given) == NONE ? NONE : require(flag, given);
    }
    for (String key : familiar) {
      List<Integer> matches = free().filter(c -> keys.get(c).equals(key)).boxed().toList();
      if (matches.size() > 1) {
        throw refusal(
            "two columns are called "
                + Text.quoted(name(matches.get(0)))
                + "; rename one, or give "
                + flag
                + " the number of the right one");
      }
      if (matches.size() == 1) {
        return matches.get(0);
      }
    }
    return NONE;
  }

  /** Chooses a column and gives it the role that its flag is named for. */
  int claim(String role, @Nullable String given, List<String> familiar) {
    int column = choose("--" + role + "-column", given, familiar);
    return assign(role, column);
  }

  /**
   * As {@link #claim(String, String, List)}, for a role that a table can do without. A familiar
   * name is then not enough: if most of the column's first cells do not fit, it is passed over.
   */
  int claim(String role, @Nullable String given, List<String> familiar, Predicate<String> fits) {
    String flag = "--" + role + "-column";
    int column = choose(flag, given, familiar);
    if (given != null
        || table.sample(column).findAny().isEmpty()
        || table.mostlyHolds(column, fits)) {
      return assign(role, column);
    }
    remark(
        "%s holds values such as %s, so it is not read as the %s"
            .formatted(
                name(column),
                Text.quoted(table.sample(column).filter(fits.negate()).findFirst().orElseThrow()),
                role));
    return claim(
        role, null, familiar.stream().filter(key -> !key.equals(key(column))).toList(), fits);
  }

  int assign(String role, int column) {
    if (column != NONE) {
      assign(role, List.of(column), "");
    }
    return column;
  }

  void assign(String role, List<Integer> columns, String remark) {
    columns.forEach(taken::set);
    String names = names(columns);
    if (columns.size() > 3 && role.equals("features")) {
      names = name(columns.get(0)) + " to " + name(columns.get(columns.size() - 1));
    }
    note(role, names + remark);
  }

  /** Gives a role to columns that the description shows in other words than their names. */
  void assignAs(String role, List<Integer> columns, String shown) {
    columns.forEach(taken::set);
    note(role, shown);
  }

  /** The columns that a repeatable flag names. */
  List<Integer> named(String flag, List<String> given) {
    return given.stream()
        .map(one -> choose(flag, one, List.of()))
        .filter(c -> c != NONE)
        .distinct()
        .toList();
  }

  /** Moves a role to the end of the description so far. */
  void showLast(String role) {
    roles.sort(Comparator.comparing(shown -> shown.startsWith(role + " = ")));
  }

  void note(String role, String meaning) {
    roles.add(role + " = " + meaning);
  }

  /** Adds a sentence to the end of the description. */
  void remark(String remark) {
    remarks.add("; " + remark);
  }

  int require(String flag, String given) {
    int column = find(given);
    if (column == NONE) {
      throw refusal(flag + " names " + Text.quoted(given) + ", but the columns are " + allNames());
    }
    return column;
  }

  /** The column with this exact name, else one spelled like it, else the one with this number. */
  int find(String given) {
    int column = table.columns().indexOf(given);
    String key = ColumnNames.key(given);
    if (column == NONE && !key.isEmpty() && !given.contains("*") && !given.contains("..")) {
      column = keys.indexOf(key);
    }
    if (column == NONE && given.matches("[1-9][0-9]{0,5}")) {
      column = Integer.parseInt(given) <= keys.size() ? Integer.parseInt(given) - 1 : NONE;
    }
    return column;
  }

  /** The columns that have no role yet, and that no flag names. */
  IntStream free() {
    return IntStream.range(0, keys.size()).filter(c -> !taken.get(c) && !reserved.get(c));
  }

  /** Whether any column, with a role or without, has one of these keys. */
  boolean has(List<String> familiar) {
    return any(familiar) != NONE;
  }

  /** The first column, with a role or without, that has one of these keys. */
  int any(List<String> familiar) {
    return all().filter(c -> familiar.contains(keys.get(c))).findFirst().orElse(NONE);
  }

  IntStream all() {
    return IntStream.range(0, keys.size());
  }

  /** The free column with the earliest of these keys whose cells pass a test. */
  int first(List<String> familiar, IntPredicate fits) {
    return familiar.stream()
        .flatMap(key -> free().filter(c -> keys.get(c).equals(key)).filter(fits).boxed())
        .findFirst()
        .orElse(NONE);
  }

  String key(int column) {
    return keys.get(column);
  }

  String name(int column) {
    String name = table.columns().get(column);
    return table.named() && !name.isEmpty() ? name : "column " + (column + 1);
  }

  String names(List<Integer> columns) {
    return columns.stream().limit(NAMES_SHOWN).map(this::name).collect(Collectors.joining(", "))
        + (columns.size() > NAMES_SHOWN ? " and " + (columns.size() - NAMES_SHOWN) + " more" : "");
  }

  boolean noneAssigned() {
    return taken.isEmpty();
  }

  String allNames() {
    return names(IntStream.range(0, keys.size()).boxed().toList());
  }

  IllegalArgumentException refusal(String what) {
    return new IllegalArgumentException(TerminalText.safe(table.name() + ": " + what));
  }

  /** The format, the role of each column, and the columns left over. */
  String describe(List<String> moreRoles) {
    List<Integer> unused =
        IntStream.range(0, keys.size()).filter(c -> !taken.get(c)).boxed().toList();
    return TerminalText.safe(
        table.name()
            + " ("
            + table.form()
            + "): "
            + Stream.concat(roles.stream(), moreRoles.stream()).collect(Collectors.joining("; "))
            + (unused.isEmpty() ? "" : "; not used: " + names(unused))
            + String.join("", remarks));
  }
}
