package io.medley.tables.delimited;

import io.medley.tables.table.Cells;
import io.medley.tables.table.Row;
import io.medley.tables.text.Lines;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells whether a tab-separated file quotes its cells, as Excel, R and pandas do, or has quotes
 * only as text, as most exports do. A program that quotes leaves signs of it: a doubled quote, a
 * tab or a line end within quotes, or a column that is quoted throughout. It never leaves a lone
 * quote.
 */
final class TabQuoting {
  private static final Dialect QUOTING = new Dialect("\t", true);
  private static final int ENOUGH_SIGNS = 1_000;

  private final Splitter splitter = new Splitter(QUOTING);
  private final Lines lines;
  private final int width;
  private final long[] quotedCells;
  private final BitSet hasUnquotedCell = new BitSet();
  private int signsFor;
  private int signsAgainst;

  private TabQuoting(Lines lines, int width) {
    this.lines = lines;
    this.width = width;
    quotedCells = new long[width];
  }

  /** Reads until the signs are clear, which may be the whole file. */
  static boolean isUsed(Lines lines, DelimitedTable.Layout layout) throws IOException {
    TabQuoting signs = new TabQuoting(lines, layout.columns().size());
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (lines.number() == layout.linesAbove()
          && layout.named()
          && line.strip().startsWith("\"")) {
        return true;
      }
      if (lines.number() > layout.linesAbove() && !line.isBlank() && !line.startsWith("# ")) {
        signs.weigh(line);
      }
      if (signs.signsFor + signs.signsAgainst >= ENOUGH_SIGNS) {
        break;
      }
    }
    return signs.signsFor + signs.cellsOfQuotedColumns() > signs.signsAgainst;
  }

  private void weigh(String line) throws IOException {
    boolean hasQuote = line.indexOf('"') >= 0;
    if (hasQuote && needsQuoting(line)) {
      signsFor++;
    } else if (hasQuote || hasUnquotedCell.cardinality() < width) {
      String[] cells = line.split("\t", width + 1);
      for (int column = 0; column < Math.min(width, cells.length); column++) {
        weigh(column, Cells.trimmed(cells[column]));
      }
    }
  }

  private void weigh(int column, String cell) {
    boolean enclosed = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
    String inner = enclosed ? cell.substring(1, cell.length() - 1) : cell;
    if (enclosed && !inner.replace("\"\"", "").contains("\"")) {
      quotedCells[column]++;
      // Excel also quotes a cell for its commas.
      signsFor += inner.isEmpty() || inner.contains("\"") || inner.contains(",") ? 1 : 0;
    } else if (!Cells.isAbsent(cell)) {
      hasUnquotedCell.set(column);
      signsAgainst += cell.contains("\"") ? 1 : 0;
    }
  }

  /** Whether the row that starts here has the table's width with quoting, but not without. */
  private boolean needsQuoting(String line) throws IOException {
    if (QUOTING.countCells(line) == width && nextLineIsARow()) {
      return false;
    }
    long start = lines.number();
    Row row = splitter.split(start, line, lines);
    boolean joins = lines.number() > start || row.cells().size() < QUOTING.countCells(line);
    return joins && row.fault() == null && row.cells().size() >= width && row.width() <= width;
  }

  private boolean nextLineIsARow() throws IOException {
    String next = lines.next();
    if (next != null) {
      lines.unread(List.of(next));
    }
    return next == null || QUOTING.countCells(next) == width;
  }

  private long cellsOfQuotedColumns() {
    return IntStream.range(0, width)
        .filter(c -> !hasUnquotedCell.get(c))
        .mapToLong(c -> quotedCells[c])
        .sum();
  }
}
