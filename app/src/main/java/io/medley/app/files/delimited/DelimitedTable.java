package io.medley.app.files.delimited;

import io.medley.app.files.input.Input;
import io.medley.app.files.table.Row;
import io.medley.app.files.table.Table;
import io.medley.app.files.text.Lines;
import io.medley.app.files.text.TextOptions;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of CSV and its relatives, without the empty rows and comments among them. */
@Internal
public final class DelimitedTable implements Table.Rows {
  private final Lines lines;
  private final Layout layout;

  public DelimitedTable(Lines lines, Layout layout) {
    this.lines = lines;
    this.layout = layout;
  }

  /** Finds the separator and the header; the columns that flags name help to find the header. */
  public static Table open(Input input, TextOptions options, List<String> namedColumns)
      throws IOException {
    Layout layout;
    try (Lines lines = new Lines(input, options.charset(), warning -> {})) {
      layout = new HeaderSearch(input.name(), lines, options, namedColumns).find();
    }
    String form = "separated by " + layout.dialect().describe();
    if (!layout.named()) {
      form += ", no header";
    } else if (layout.linesAbove() > 1) {
      form += ", header on line " + layout.linesAbove();
    }
    return new Table(
        input.name(),
        form,
        layout.columns(),
        layout.named(),
        warn -> new DelimitedTable(new Lines(input, options.charset(), warn), layout));
  }

  @Override
  public @Nullable Row next() throws IOException {
    int columns = layout.columns().size();
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (lines.number() <= layout.linesAbove() || line.startsWith("```")) {
        continue;
      }
      Row row = layout.dialect().split(lines.number(), line, lines);
      int cells = row.cells().size();
      boolean fits = cells >= columns && row.width() <= columns;
      if (row.fault() != null) {
        return row;
      }
      // An id may start with '#', as a colour does; a comment is not shaped like a row.
      boolean comment = line.startsWith("#") && (row.width() == 1 || (!fits && isProse(line)));
      if (row.width() == 0 || comment || (fits && repeatsHeader(row))) {
        continue;
      }
      return fits ? row : new Row(row.line(), row.cells(), ragged(cells, columns));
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

  private static boolean isProse(String line) {
    return line.startsWith("# ");
  }

  /** Files that were joined end to end have a header each. */
  private boolean repeatsHeader(Row row) {
    return layout.named()
        && row.cell(0).equals(layout.columns().get(0))
        && row.cells().subList(0, layout.columns().size()).equals(layout.columns());
  }

  private String ragged(int cells, int columns) {
    return cells
        + (cells == 1 ? " cell" : " cells")
        + (layout.named() ? ", but the header has " : ", but other rows have ")
        + columns
        + (cells > columns
            ? "; text with " + layout.dialect().describe() + " in it needs quotes"
            : "");
  }

  /**
   * Where the rows of a file start, and how they split.
   *
   * @param linesAbove the lines above the first row, the header among them
   */
  public record Layout(Dialect dialect, List<String> columns, boolean named, long linesAbove) {
    public static Layout numbered(Dialect dialect, int width, long linesAbove) {
      List<String> numbers = IntStream.rangeClosed(1, width).mapToObj(String::valueOf).toList();
      return new Layout(dialect, numbers, false, linesAbove);
    }
  }
}
