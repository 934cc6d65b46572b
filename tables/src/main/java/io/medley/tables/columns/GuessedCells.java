package io.medley.tables.columns;

import io.medley.solvers.Internal;
import io.medley.tables.table.UnreadableCell;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the optional cells of one pass over a table. Nobody asked for a guessed column, so a cell
 * of it that cannot be read is counted for a warning, and does not refuse the file.
 */
@Internal
public final class GuessedCells {
  private record Unread(long cells, String first) {}

  private final boolean strict;
  private final Map<String, Unread> byOutcome = new LinkedHashMap<>();

  /** With {@code strict} such a cell makes a bad row, for a reader that goes on after those. */
  public GuessedCells(boolean strict) {
    this.strict = strict;
  }

  /**
   * What the parser gives; or null for an unreadable cell of a guessed column.
   *
   * @param flag what the column's flag says, or null if the column was guessed
   * @param outcome what comes of such a cell, in words that are this column's own
   */
  <T> @Nullable T read(@Nullable String flag, String outcome, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (UnreadableCell e) {
      if (strict || flag != null) {
        throw e;
      }
      byOutcome.merge(
          outcome,
          new Unread(1, String.valueOf(e.getMessage())),
          (old, one) -> new Unread(old.cells() + 1, old.first()));
      return null;
    }
  }

  /** Gives one warning for each column that had such cells. */
  public void report(String table, Consumer<String> warn) {
    byOutcome.forEach(
        (outcome, unread) ->
            warn.accept(
                String.format(
                    Locale.ROOT,
                    "%s: %,d %s %s; in the first, %s",
                    table,
                    unread.cells(),
                    unread.cells() == 1 ? "row is read" : "rows are read",
                    outcome,
                    unread.first())));
  }
}
