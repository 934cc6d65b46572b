package io.medley.app.files.columns;

import io.medley.app.files.table.UnreadableCell;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Counts the cells of guessed columns that one pass over a file could not read. */
@Internal
public final class UnreadCells {
  /** For a topic, which has no end at which to warn: there, any such cell is a bad row. */
  static final UnreadCells REFUSED = new UnreadCells();

  /** Such a word is a value, and to read it as none could put the best item last. */
  private static final Pattern GRADE = Pattern.compile("(?i)high|medium|low");

  private record Count(long cells, String example) {}

  private final Map<String, Count> counts = new LinkedHashMap<>();
  private final Map<String, String> outcomes = new LinkedHashMap<>();

  /**
   * The value in a cell, or null if it cannot be read and the column is not strict.
   *
   * @param parser takes the cell and the name of its column
   */
  <T> @Nullable T read(
      String cell, String column, boolean strict, BiFunction<String, String, T> parser) {
    try {
      return parser.apply(cell, column);
    } catch (UnreadableCell e) {
      if (strict || this == REFUSED || GRADE.matcher(cell).matches()) {
        throw e;
      }
      counts.merge(
          column, new Count(1, cell), (old, one) -> new Count(old.cells() + 1, old.example()));
      return null;
    }
  }

  /** Says what comes of a column's unread cells, where they do not just count as empty. */
  void explain(String column, String outcome) {
    outcomes.put(column, outcome);
  }

  /** Gives one warning for each column. */
  public void report(String table, Consumer<String> warn) {
    counts.forEach(
        (column, count) ->
            warn.accept(
                String.format(
                    Locale.ROOT,
                    "%s: %s has %,d %s that cannot be read, such as %s; %s",
                    table,
                    column,
                    count.cells(),
                    count.cells() == 1 ? "cell" : "cells",
                    Text.quoted(count.example()),
                    outcomes.getOrDefault(column, "such a cell counts as empty"))));
  }
}
