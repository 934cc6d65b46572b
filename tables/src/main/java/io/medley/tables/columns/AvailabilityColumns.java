package io.medley.tables.columns;

import io.medley.schemas.Text;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns that say whether an item may be chosen. It may unless one of them says no. */
final class AvailabilityColumns {
  private static final int NONE = ColumnRoles.NONE;

  private static final Set<String> YES =
      Set.copyOf(
          ColumnNames.words(
              "true t yes y available instock instoreonly onlineonly limited limitedavailability lowstock"
                  + " preorder presale backorder onbackorder madetoorder availablefororder active enabled"
                  + " live publish published public visible catalog search catalogsearch"));
  private static final Set<String> NO =
      Set.copyOf(
          ColumnNames.words(
              "false f no n unavailable notavailable outofstock notinstock nostock soldout sold"
                  + " temporarilyoutofstock currentlyunavailable discontinued inactive disabled draft"
                  + " pending archived deleted trash unpublished unlisted private hidden"
                  + " notvisibleindividually"));

  /** Such as the start of "https://schema.org/InStock", and the end of "In stock (3 left)". */
  private static final Pattern AROUND_THE_WORDS =
      Pattern.compile("^https?://schema\\.org/|\\(.*|\\P{L}");

  /** How a column says it. */
  private enum Kind {
    /** In words, or by a number above 0. */
    STOCK("available isavailable availability availabilitystatus instock isinstock stockstatus"),
    /** As {@link #STOCK}, the other way round. */
    SOLD_OUT("soldout issoldout outofstock isoutofstock"),
    /** In words, or by a 1; shops use 0, -1 and 2 for their kinds of no. */
    PUBLISHED(
        "published ispublished publishedononlinestore productonline active isactive enabled visible isvisible"),
    /** As {@link #PUBLISHED}, the other way round. */
    DISCONTINUED("discontinued isdiscontinued"),
    /** In words alone. Such a name often means something else, so every sampled word must fit. */
    STATUS("status poststatus productstatus visibility visibilityincatalog"),
    /** By how many are left. It counts only where no column says it outright. */
    COUNT(
        "stock stockquantity stockqty stocklevel inventory inventoryquantity variantinventoryqty unitsinstock quantityinstock quantityavailable");

    private final String keys;

    Kind(String keys) {
      this.keys = keys;
    }

    boolean isNegated() {
      return this == SOLD_OUT || this == DISCONTINUED;
    }

    boolean isOfStock() {
      return this == STOCK || this == SOLD_OUT || this == COUNT;
    }

    static @Nullable Kind of(String key) {
      return Arrays.stream(values())
          .filter(kind -> ColumnNames.words(kind.keys).contains(key))
          .findFirst()
          .orElse(null);
    }
  }

  private record Column(int index, String name, Kind kind) {}

  private final List<Column> columns = new ArrayList<>();
  private final boolean guessed;

  // Shopify goes on selling an item at a count of 0 if it is not tracked, or the policy says so.
  private final int tracker;
  private final int policy;

  /** Gives the role to the columns that flags name or, with {@code guess}, to all that fit. */
  AvailabilityColumns(Table table, ColumnRoles roles, ColumnOptions options, boolean guess) {
    guessed = options.availableColumns.isEmpty();
    tracker = roles.any(ColumnNames.words("variantinventorytracker inventorytracker"));
    policy = roles.any(ColumnNames.words("variantinventorypolicy continuesellingwhenoutofstock"));
    for (int index : roles.named("--available-column", options.availableColumns)) {
      Kind kind = Kind.of(roles.key(index));
      columns.add(
          new Column(
              index, roles.name(index), kind == null || kind == Kind.STATUS ? Kind.STOCK : kind));
    }
    if (guessed && guess) {
      for (int index : roles.free().toArray()) {
        Kind kind = Kind.of(roles.key(index));
        if (kind != null && fits(table, index, kind)) {
          columns.add(new Column(index, roles.name(index), kind));
        }
      }
      if (columns.stream()
          .anyMatch(column -> column.kind == Kind.STOCK || column.kind == Kind.SOLD_OUT)) {
        columns.removeIf(column -> column.kind == Kind.COUNT);
      }
    }
    if (!columns.isEmpty()) {
      roles.assignAs(
          "available",
          columns.stream().map(Column::index).toList(),
          String.join(" and ", columns.stream().map(AvailabilityColumns::shown).toList()));
    }
  }

  /** Those of the columns that hold counts, which are of use to rules too. */
  List<Integer> counts() {
    return columns.stream().filter(column -> column.kind == Kind.COUNT).map(Column::index).toList();
  }

  /** The others, which a variant leaves empty where its product's value holds. */
  List<Integer> statements() {
    return columns.stream().filter(column -> column.kind != Kind.COUNT).map(Column::index).toList();
  }

  /** Tells for each row of one pass. An item of several rows needs a yes in only one of them. */
  Predicate<Row> reader(Consumer<String> warn) {
    Set<Column> warnedOf = new HashSet<>();
    return row -> {
      for (Column column : columns) {
        boolean anyNo = false;
        boolean anyYes = false;
        for (Row part : row.parts()) {
          String cell = part.cell(column.index);
          if (Cells.isAbsent(cell)) {
            continue;
          }
          Boolean answer = answer(cell, column.kind);
          if (answer == null && !guessed) {
            throw new IllegalArgumentException(unclear(column, cell));
          } else if (answer == null && warnedOf.add(column)) {
            warn.accept(unclear(column, cell) + "; such an item counts as available");
          }
          boolean no = isNo(answer, column, part);
          anyNo |= no;
          anyYes |= !no;
        }
        if (anyNo && !anyYes) {
          return false;
        }
      }
      return true;
    };
  }

  boolean isSoldOut(Row row) {
    return columns.stream().anyMatch(column -> column.kind.isOfStock() && saysNo(column, row));
  }

  /** Whether the row is a draft, hidden or discontinued, whatever its stock. */
  boolean isWithdrawn(Row row) {
    return columns.stream().anyMatch(column -> !column.kind.isOfStock() && saysNo(column, row));
  }

  private boolean saysNo(Column column, Row row) {
    String cell = row.cell(column.index);
    return !Cells.isAbsent(cell) && isNo(answer(cell, column.kind), column, row);
  }

  private boolean isNo(@Nullable Boolean answer, Column column, Row row) {
    return Boolean.FALSE.equals(answer) && !(column.kind == Kind.COUNT && sellsWithoutStock(row));
  }

  private boolean sellsWithoutStock(Row row) {
    return (tracker != NONE && row.cell(tracker).isEmpty())
        || row.cell(policy).equalsIgnoreCase("continue")
        || row.cell(policy).equalsIgnoreCase("true");
  }

  private static boolean fits(Table table, int column, Kind kind) {
    if (table.sample(column).findAny().isEmpty()) {
      // Such a column is often filled in only for the few items that it is true of.
      return !table.sampleIsWhole() && kind.isNegated();
    }
    Predicate<String> known = cell -> answer(cell, kind) != null;
    return table.mostlyHolds(column, known)
        && (kind != Kind.STATUS || table.sample(column).allMatch(known));
  }

  /** Whether the cell lets the item be chosen; null if it is in no words that are known. */
  private static @Nullable Boolean answer(String cell, Kind kind) {
    Boolean yes = Character.isLetter(cell.charAt(0)) ? inWords(cell) : asNumber(cell, kind);

    return (yes != null && kind.isNegated()) ? Boolean.valueOf(!yes) : yes;
  }

  private static @Nullable Boolean inWords(String cell) {
    String words = cell.toLowerCase(Locale.ROOT).replace(" ", "").replace("_", "");
    if (!YES.contains(words) && !NO.contains(words)) {
      words = AROUND_THE_WORDS.matcher(words).replaceAll("");
    }
    return (YES.contains(words) || NO.contains(words)) ? YES.contains(words) : null;
  }

  private static @Nullable Boolean asNumber(String cell, Kind kind) {
    // WooCommerce keeps a spreadsheet from running -1 as a formula by writing '-1.
    double number = Numbers.POINT.value(cell.startsWith("'") ? cell.substring(1) : cell);
    if (Double.isNaN(number) || kind == Kind.STATUS) {
      return null;
    } else if (kind == Kind.STOCK || kind == Kind.COUNT) {
      return number > 0;
    }
    return (number >= -1 && number <= 2) ? number == 1 : null;
  }

  private static String shown(Column column) {
    return switch (column.kind) {
      case SOLD_OUT, DISCONTINUED -> "not " + column.name;
      case COUNT -> column.name + " above 0";
      default -> column.name;
    };
  }

  private static String unclear(Column column, String cell) {
    return "%s is %s, which is neither a yes, such as true, 1 or in stock, nor a no"
        .formatted(column.name, Text.quoted(cell));
  }
}
