package io.medley.tables.delimited;

import io.medley.solvers.Internal;
import io.medley.tables.columns.HeaderClues;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.text.Lines;
import io.medley.tables.text.TextInput;
import io.medley.tables.text.TextOptions;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of CSV and its relatives, without the empty rows and comments among them. */
@Internal
public final class DelimitedTable implements Table.Rows {
  private final Lines lines;
  private final Layout layout;
  private final Splitter splitter;
  private final Consumer<String> warn;
  private boolean warned;

  /** Reads these lines, and closes them when it is closed. */
  public DelimitedTable(Lines lines, Layout layout, Consumer<String> warn) {
    this.lines = lines;
    this.layout = layout;
    splitter = new Splitter(layout.dialect());
    this.warn = warn;
  }

  /** Finds the separator and the header. */
  public static Table open(TextInput input, TextOptions options, HeaderClues clues)
      throws IOException {
    Layout layout = layout(input, options, clues);
    String form = "separated by " + layout.dialect().describe();
    if (!clues.showColumns(layout.named() ? layout.columns() : List.of())) {
      Layout anyWidth = Layout.numbered(layout.dialect(), 0, 0);
      Table baskets =
          Baskets.find(
              input.name(),
              form,
              warn -> new DelimitedTable(new Lines(input, warn), anyWidth, warn));
      if (baskets != null) {
        return baskets;
      }
    }
    if (!layout.named()) {
      form +=
          ", no header"
              + (layout.linesAbove() > 0 ? ", from line " + (layout.linesAbove() + 1) : "");
    } else if (layout.linesAbove() > 1) {
      form += ", header on line " + layout.linesAbove();
    }
    return new Table(
        input.name(),
        form,
        layout.columns(),
        layout.named(),
        warn -> new DelimitedTable(new Lines(input, warn), layout, warn));
  }

  private static Layout layout(TextInput input, TextOptions options, HeaderClues clues)
      throws IOException {
    Layout layout;
    try (Lines lines = new Lines(input, warning -> {})) {
      layout = new HeaderSearch(input.name(), lines, options, clues).find();
    }
    if (!layout.dialect().separator().equals("\t")) {
      return layout;
    }
    try (Lines lines = new Lines(input, warning -> {})) {
      Dialect dialect = new Dialect("\t", TabQuoting.isUsed(lines, layout));
      return new Layout(dialect, layout.columns(), layout.named(), layout.linesAbove());
    }
  }

  @Override
  public @Nullable Row next() throws IOException {
    int columns = layout.columns().size();
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (lines.number() <= layout.linesAbove() || line.startsWith("```")) {
        continue;
      }
      Row row = splitter.split(lines.number(), line, lines);
      int cells = row.cells().size();
      boolean fits = columns == 0 || (cells >= columns && row.width() <= columns);
      if (row.fault() != null) {
        return row;
      }
      // An id may start with '#', as a colour does; a comment is not shaped like a row.
      boolean comment = line.startsWith("#") && isComment(line, row, fits);
      if (row.width() == 0 || comment || (fits && repeatsHeader(row))) {
        continue;
      }
      if (lines.number() > row.line()) {
        warnOfSwallowedRows(row);
      }
      return fits ? row : new Row(row.line(), row.cells(), ragged(line, cells, columns));
    }
    return null;
  }

  @Override
  public double share() {
    return lines.share();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private boolean isComment(String line, Row row, boolean fits) {
    boolean prose = line.startsWith("# ");
    return row.width() == 1
        ? prose || layout.columns().size() > 1
        : prose && (!fits || layout.columns().isEmpty());
  }

  /** Two stray quotes make one valid cell of all the rows between them. */
  private void warnOfSwallowedRows(Row row) {
    int columns = layout.columns().size();
    String separator = layout.dialect().separator();

    boolean eachLineIsARow =
        columns > 1
            && String.join(separator, row.cells())
                .lines()
                .allMatch(line -> layout.dialect().countCells(line) == columns);
    if (eachLineIsARow && !warned) {
      warned = true;
      warn.accept(
          "%s lines %s to %s are read as one row because of a quote (\"), though each looks like a row; if the quote is text, put its cell in quotes and write it twice"
              .formatted(lines.name(), row.line(), lines.number()));
    }
  }

  /** Files that were joined end to end have a header each. */
  private boolean repeatsHeader(Row row) {
    return layout.named()
        && row.cell(0).equals(layout.columns().get(0))
        && row.cells().subList(0, layout.columns().size()).equals(layout.columns());
  }

  private String ragged(String line, int cells, int columns) {
    String advice =
        line.contains("\\\"")
            ? "; a quote in a cell must be written twice (\"\"), not after a backslash"
            : "; text with " + layout.dialect().describe() + " in it needs quotes";
    return cells
        + (cells == 1 ? " cell" : " cells")
        + (layout.named() ? ", but the header has " : ", but other rows have ")
        + columns
        + (cells > columns ? advice : "");
  }

  /**
   * Where the rows of a file start, and how they split.
   *
   * @param columns none, where a row may have any number of cells
   * @param linesAbove the lines above the first row, the header among them
   */
  public record Layout(Dialect dialect, List<String> columns, boolean named, long linesAbove) {
    public static Layout numbered(Dialect dialect, int width, long linesAbove) {
      List<String> numbers = IntStream.rangeClosed(1, width).mapToObj(String::valueOf).toList();
      return new Layout(dialect, numbers, false, linesAbove);
    }
  }
}
