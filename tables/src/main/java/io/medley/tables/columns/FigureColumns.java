package io.medley.tables.columns;

import io.medley.schemas.Item;
import io.medley.schemas.codec.DatabaseTimes;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.Times;
import java.util.List;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The columns of the items' scores, costs and expiries. Any of them may be missing. */
final class FigureColumns {

  final int score;
  final int cost;
  final int expiry;
  private final Table table;
  private final ColumnRoles roles;
  private final ColumnOptions options;
  private @Nullable Double highestCost;

  FigureColumns(Table table, ColumnRoles roles, ColumnOptions options, ItemColumns.Origin origin) {
    this.table = table;
    this.roles = roles;
    this.options = options;
    boolean guess = origin != ItemColumns.Origin.LOG;
    // A topic's first rows are too few to show that a column holds words.
    Predicate<String> figure =
        cell -> origin == ItemColumns.Origin.TOPIC || Cells.hasDigit(DatabaseTimes.finite(cell));
    score =
        roles.claim("score", options.scoreColumn, guess ? ColumnNames.SCORE : List.of(), figure);
    cost =
        roles.claim(
            "cost",
            options.costColumn,
            guess ? ColumnNames.COST : List.of(),
            figure.or(FigureColumns::isFree));
    expiry =
        roles.claim(
            "expiry",
            options.expiryColumn,
            guess ? ColumnNames.EXPIRY : List.of(),
            figure.or(FigureColumns::isNever));
  }

  /** Sets the item's figures. A bad cell is an {@link IllegalArgumentException}. */
  void read(Row row, Item item, Numbers numbers, Times times, GuessedCells guessed) {
    if (!Cells.isUnknown(row.cell(score))) {
      item.setScore(
          guessed.read(
              options.scoreColumn,
              "without a score",
              () -> numbers.parse(row.cell(score), roles.name(score))));
    }
    // A cost must be known, or the item would pass as free.
    if (!Cells.isAbsent(row.cell(cost))) {
      Double amount =
          guessed.read(
              options.costColumn,
              "with the highest cost in the file, so as not to pass as free",
              () -> parseCost(row.cell(cost), roles.name(cost), numbers));
      item.setCost(amount == null ? highestCost(numbers) : amount);
    }

    if (!Cells.isUnknown(row.cell(expiry)) && !isNever(row.cell(expiry))) {
      item.setExpiresAt(
          guessed.read(
              options.expiryColumn,
              "without an expiry",
              () -> parseExpiry(row.cell(expiry), roles.name(expiry), times)));
    }
  }

  /** It takes one more reading of the file, so it is found only when it is needed. */
  private double highestCost(Numbers numbers) {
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

  private static double parseCost(String cell, String column, Numbers numbers) {
    double amount = isFree(cell) ? 0 : numbers.parse(cell, column);
    if (amount < 0) {
      throw new IllegalArgumentException(column + " is " + cell + "; it must be 0 or more");
    }
    return amount;
  }

  private static long parseExpiry(String cell, String column, Times times) {
    if (times.isTooSmall(cell)) {
      // It may count days, as a spreadsheet's dates do, so it must not pass for no expiry.
      throw new IllegalArgumentException(Times.unreadable(cell, column).getMessage());
    }
    return times.parse(cell, column);
  }

  private static boolean isFree(String cell) {
    return cell.equalsIgnoreCase("free");
  }

  private static boolean isNever(String cell) {
    return cell.equalsIgnoreCase("never");
  }
}
