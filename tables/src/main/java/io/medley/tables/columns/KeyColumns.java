package io.medley.tables.columns;

import io.medley.solvers.Internal;
import io.medley.tables.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What a topic's reader must know of a table's columns before their roles can be guessed. */
@Internal
public final class KeyColumns {
  private static final Set<String> ONLY_VECTORS = Set.of("embedding", "embeddings", "vector");

  private KeyColumns() {}

  /** Whether a flag names the column of ids. */
  public static boolean isIdGiven(ColumnOptions options) {
    return options.idColumn != null;
  }

  /** The column of ids that a flag or a familiar name shows, or null. */
  public static @Nullable String itemId(Table table, ColumnOptions options) {
    ColumnRoles roles = new ColumnRoles(table, List.of());
    int column = roles.choose("--id-column", options.idColumn, ColumnNames.ID);
    return column == ColumnRoles.NONE ? null : table.columns().get(column);
  }

  /** The columns that only their names would make the score, the cost and the expiry, by flag. */
  public static Map<String, String> guessedFigures(Table table, ColumnOptions options) {
    Map<String, String> guessed = new TreeMap<>();
    ColumnRoles roles = new ColumnRoles(table, options.columnsWithARole());
    BiConsumer<String, List<String>> guess =
        (flag, names) -> {
          int column = roles.choose(flag, null, names);
          if (column != ColumnRoles.NONE) {
            guessed.put(flag, table.columns().get(column));
          }
        };
    guess.accept("--score-column", options.scoreColumn == null ? ColumnNames.SCORE : List.of());
    guess.accept("--cost-column", options.costColumn == null ? ColumnNames.COST : List.of());
    guess.accept("--expiry-column", options.expiryColumn == null ? ColumnNames.EXPIRY : List.of());
    return guessed;
  }

  /** The column of expiries that a flag or a familiar name shows, or null. */
  public static @Nullable String expiry(Table table, ColumnOptions options) {
    ColumnRoles roles = new ColumnRoles(table, options.columnsWithARole());
    int column = roles.choose("--expiry-column", options.expiryColumn, ColumnNames.EXPIRY);
    return column == ColumnRoles.NONE ? null : table.columns().get(column);
  }

  /** Whether the names say more of what an item is than of what a user did with it. */
  public static boolean describeItems(Table table) {
    ColumnRoles roles = new ColumnRoles(table, List.of());
    boolean described = roles.has(ColumnNames.LABELS) || roles.has(ColumnNames.TEXT);
    return !roles.has(FeedbackNames.EVENT)
        && (roles.has(ColumnNames.TITLE) || (described && !roles.has(FeedbackNames.RATING)));
  }

  /** A column that by its name holds the features, though it is empty so far; or null. */
  public static @Nullable String awaitedVector(Table table) {
    for (int column = 0; column < table.columns().size(); column++) {
      String name = table.columns().get(column);
      if (ONLY_VECTORS.contains(ColumnNames.key(name))
          && table.sample(column).findAny().isEmpty()) {
        return name;
      }
    }
    return null;
  }
}
