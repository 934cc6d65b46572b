package io.medley.app.files;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Named columns and rows of text, whichever format they were saved in. */
final class Table {
  private static final int SAMPLE_ROWS = 1_000;
  private static final int SAMPLE_BYTES = 4 << 20;
  private static final int BYTES_OF_A_CELL = 48;
  private static final int ROWS_BETWEEN_REPORTS = 64;

  /** One reading of the rows. */
  interface Rows extends Closeable {
    @Nullable Row next() throws IOException;

    double share();
  }

  interface Opener {
    Rows open(Consumer<String> warn) throws IOException;
  }

  private final String name;
  private final String form;
  private final List<String> columns;
  private final boolean named;
  private final Opener opener;
  private final List<Row> sample = new ArrayList<>();

  /**
   * Reads the first rows.
   *
   * @param form the format, in words
   * @param named false when the file has no header, and the columns' names are their numbers
   */
  Table(String name, String form, List<String> columns, boolean named, Opener opener) {
    this.name = name;
    this.form = form;
    this.columns = List.copyOf(columns);
    this.named = named;
    this.opener = opener;
    try (Rows rows = opener.open(warning -> {})) {
      long bytes = 0;
      for (int seen = 0; seen < SAMPLE_ROWS && bytes < SAMPLE_BYTES; seen++) {
        Row row = rows.next();
        if (row == null) {
          break;
        }
        if (row.fault() == null) {
          sample.add(row);
          bytes += row.cells().stream().mapToLong(cell -> BYTES_OF_A_CELL + cell.length()).sum();
        }
      }
    } catch (IOException e) {
      throw Input.unreadable(name, e);
    }
  }

  static Table open(Input input, FileOptions options) {
    try {
      return JsonTable.holdsJson(input, options)
          ? JsonTable.open(input, options)
          : DelimitedTable.open(input, options);
    } catch (IOException e) {
      throw Input.unreadable(input.name(), e);
    }
  }

  String name() {
    return name;
  }

  String form() {
    return form;
  }

  List<String> columns() {
    return columns;
  }

  boolean named() {
    return named;
  }

  /** The cells of a column in the first rows, without those that have no value. */
  Stream<String> sample(int column) {
    return sample.stream().map(row -> row.cell(column)).filter(cell -> !Cells.isAbsent(cell));
  }

  /**
   * Parses each row and hands the result on. An {@link IllegalArgumentException} from the parser
   * marks a bad row; one from the sink ends the pass.
   *
   * @param before hears of every row, good or bad
   */
  <T> void scan(
      Pass pass, Runnable before, Function<Row, Keyed<T>> parser, BiConsumer<String, T> sink) {
    try (Rows rows = opener.open(pass::warn)) {
      long seen = 0;
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (seen++ % ROWS_BETWEEN_REPORTS == 0) {
          pass.reached(rows.share());
        }
        before.run();
        Keyed<T> parsed;
        try {
          if (row.fault() != null) {
            throw new IllegalArgumentException(row.fault());
          }
          parsed = parser.apply(row);
        } catch (IllegalArgumentException e) {
          pass.reject(name + " line " + row.line() + ": " + e.getMessage());
          continue;
        }
        pass.accept();
        sink.accept(parsed.key(), parsed.value());
      }
    } catch (IOException e) {
      throw Input.unreadable(name, e);
    }
  }

  record Keyed<T>(String key, T value) {}
}
