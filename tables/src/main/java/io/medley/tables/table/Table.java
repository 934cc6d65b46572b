package io.medley.tables.table;

import io.medley.solvers.Internal;
import io.medley.tables.input.Input;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Named columns and rows of text, whichever format they were saved in. */
@Internal
public final class Table {
  private static final int SAMPLE_ROWS = 1_000;
  private static final int SAMPLE_BYTES = 4 << 20;
  private static final int BYTES_OF_A_CELL = 48;

  /** One reading of the rows. */
  public interface Rows extends Closeable {
    @Nullable Row next() throws IOException;

    /** How much has been read, from 0 to 1. */
    double share();
  }

  /** Starts readings of the rows. */
  public interface Opener {
    Rows open(Consumer<String> warn) throws IOException;
  }

  private final String name;
  private boolean file = true;
  private final String form;
  private final List<String> columns;
  private final boolean named;
  private final Opener opener;
  private final List<Row> sample = new ArrayList<>();
  private boolean sampleIsWhole;
  private String unit = "line";
  private @Nullable LongUnaryOperator numbering;

  /**
   * Reads the first rows.
   *
   * @param form the format, in words
   * @param named false when the file has no header, and the columns' names are their numbers
   */
  public Table(String name, String form, List<String> columns, boolean named, Opener opener) {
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
          sampleIsWhole = true;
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

  /** A table of rows that are already in memory, such as the first records of a topic. */
  public static Table of(String name, String form, List<String> columns, List<Row> rows) {
    Table table = new Table(name, form, columns, true, warn -> new ListedRows(rows));
    table.file = false;
    return table;
  }

  public boolean isFile() {
    return file;
  }

  public String name() {
    return name;
  }

  public String form() {
    return form;
  }

  public List<String> columns() {
    return columns;
  }

  public boolean named() {
    return named;
  }

  /** The cells of a column in the first rows, without those that have no value. */
  public Stream<String> sample(int column) {
    return sample.stream().map(row -> row.cell(column)).filter(cell -> !Cells.isAbsent(cell));
  }

  /** The first rows, without those that have a fault. */
  public List<Row> sampleRows() {
    return Collections.unmodifiableList(sample);
  }

  /** Whether no rows follow the first ones. */
  public boolean sampleIsWhole() {
    return sampleIsWhole;
  }

  /** Makes messages speak of rows, for a format that has no lines. Returns this table. */
  public Table withoutLines() {
    unit = "row";
    return this;
  }

  /** Gives the rows the numbers that their writer knew them by. Returns this table. */
  public Table numberedBy(LongUnaryOperator writersNumber) {
    numbering = writersNumber;
    return this;
  }

  /** What the row at this position, from 1, is called if it has no id. */
  public String numberOf(long position) {
    return Long.toString(numbering == null ? position : numbering.applyAsLong(position));
  }

  /** Whether the file itself says what its rows' numbers are. */
  public boolean isNumberedByWriter() {
    return numbering != null;
  }

  /** Where a row is, as in "line 12". */
  public String place(long number) {
    return unit + " " + number;
  }

  /** Whether most of a column's first cells pass a test, so that one bad cell changes no guess. */
  public boolean mostlyHolds(int column, Predicate<String> test) {
    return 2 * sample(column).filter(test).count() > sample(column).count();
  }

  /** Whether a value comes twice in the first rows of a column. */
  public boolean repeatsIn(int column) {
    return sample(column).distinct().count() < sample(column).count();
  }

  /** Whether each of the first rows has a value of its own in a column. */
  public boolean tellsRowsApart(int column) {
    return sample.stream()
            .map(row -> row.cell(column))
            .filter(cell -> !cell.isEmpty())
            .distinct()
            .count()
        == sample.size();
  }

  /**
   * Hands on a column's values in all the rows, until the reader answers false. This reads the file
   * once more, so it is for a guess that the first rows leave open.
   */
  public void scan(int column, Predicate<String> reader) {
    scan(row -> Cells.isAbsent(row.cell(column)) || reader.test(row.cell(column)));
  }

  /** The same for whole rows, without those that have a fault. */
  public void scan(Predicate<Row> reader) {
    try (Rows rows = opener.open(warning -> {})) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (row.fault() == null && !reader.test(row)) {
          return;
        }
      }
    } catch (IOException e) {
      throw Input.unreadable(name, e);
    }
  }

  /** Starts a reading of all the rows, which the caller closes. */
  public Rows rows(Consumer<String> warn) throws IOException {
    return opener.open(warn);
  }
}
