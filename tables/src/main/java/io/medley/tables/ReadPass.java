package io.medley.tables;

import io.medley.tables.input.Input;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Keeps the counts and warnings of one pass over a source, and decides what a bad row does. */
final class ReadPass {
  private static final int FAULTS_SHOWN = 5;
  private static final int ROWS_BETWEEN_REPORTS = 64;

  private final boolean skipBadRows;
  private final Progress progress;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> faults = new ArrayList<>();
  private long count;
  private long skipped;

  ReadPass(FileOptions options, Progress progress) {
    this.skipBadRows = options.skipBadRows;
    this.progress = progress;
  }

  void accept() {
    count++;
  }

  void reject(String fault) {
    if (!skipBadRows) {
      throw new IllegalArgumentException(Printable.of(fault) + " (--skip-bad-rows passes over it)");
    }
    if (skipped++ < FAULTS_SHOWN) {
      faults.add(Printable.of(fault));
    }
  }

  void warn(String warning) {
    warnings.add(Printable.of(warning));
  }

  void reached(double share) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the reading was interrupted");
    }
    progress.reached(share);
  }

  /** Ends the pass; a source that gave nothing is bad input. */
  ReadCounts finish(String name) {
    if (count == 0) {
      throw new IllegalArgumentException(
          faults.isEmpty()
              ? name + " has a header but no rows"
              : "nothing in " + name + " could be read; the first fault: " + faults.get(0));
    }
    faults.forEach(fault -> warn("skipped " + fault));
    if (skipped > faults.size()) {
      warn("skipped " + (skipped - faults.size()) + " more, " + skipped + " in all");
    }
    progress.reached(1);
    return new ReadCounts(count, skipped, List.copyOf(warnings));
  }

  /**
   * Parses each row and hands the result on. An {@link IllegalArgumentException} from the parser
   * marks a bad row; one from the sink ends the pass.
   *
   * @param before hears of every row, good or bad
   */
  <T> void scan(
      Table table, Runnable before, Function<Row, Keyed<T>> parser, BiConsumer<String, T> sink) {
    scan(table, table::rows, before, parser, sink);
  }

  /** The same, for rows that are made from the table's own. */
  <T> void scan(
      Table table,
      Table.Opener opener,
      Runnable before,
      Function<Row, Keyed<T>> parser,
      BiConsumer<String, T> sink) {
    try (Table.Rows rows = opener.open(this::warn)) {
      long seen = 0;
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (seen++ % ROWS_BETWEEN_REPORTS == 0) {
          reached(rows.share());
        }
        before.run();
        Keyed<T> parsed;
        try {
          if (row.fault() != null) {
            throw new IllegalArgumentException(row.fault());
          }
          parsed = parser.apply(row);
        } catch (IllegalArgumentException e) {
          reject(table.name() + " " + table.place(row.line()) + ": " + e.getMessage());
          continue;
        }
        accept();
        sink.accept(parsed.key(), parsed.value());
      }
    } catch (IOException e) {
      throw Input.unreadable(table.name(), e);
    }
  }

  /** A parsed row: an item with its id, or feedback with its user. */
  record Keyed<T>(String key, T value) {}
}
