package io.medley.tables.delimited;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import io.medley.tables.input.ReadLimits;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Row;
import io.medley.tables.text.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells, on one thread. The parser gets one line at a time, so that a quote that
 * is never closed costs one row instead of the rest of the file.
 */
final class Splitter {
  private static final int MOST_LINES_IN_A_CELL = 20_000;
  private static final String TOO_WIDE = "more cells than the limit of " + ReadLimits.COLUMNS;
  private static final Pattern PART_OF_A_VECTOR = Pattern.compile("\\[?[0-9.,;+\\-eE ]*\\]?");

  /** Put after a line as one more cell. It comes back by itself unless a quote is still open. */
  private static final String END = ".";

  /**
   * Put before a line on which a quoted cell goes on. It loses its quote if that cell ends well.
   */
  private static final String REOPEN = "\".";

  private final Dialect dialect;
  private final CsvParser parser;

  /** Whether the separator is a space, of which several in a row only align the columns. */
  private final boolean aligned;

  Splitter(Dialect dialect) {
    this.dialect = dialect;
    aligned = dialect.separator().equals(" ");
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(dialect.separator());
    settings.getFormat().setLineSeparator("\n");
    settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.STOP_AT_DELIMITER);
    settings.setCommentProcessingEnabled(false);
    settings.setEmptyValue("");

    settings.setIgnoreTrailingWhitespaces(false);
    settings.setMaxCharsPerColumn(-1);
    settings.setMaxColumns(ReadLimits.COLUMNS + 1);
    settings.setErrorContentLength(0);
    settings.setInputBufferSize(1 << 16);
    settings.setReadInputOnSeparateThread(false);
    parser = new CsvParser(settings);
  }

  /**
   * The trimmed cells of the row that starts with this line.
   *
   * @param more where a quoted cell may go on, or null to stay on this line
   */
  Row split(long number, String line, @Nullable Lines more) throws IOException {
    List<String> cells = new ArrayList<>(32);
    List<String> continuation = new ArrayList<>(0);
    String fault = null;
    try {
      if (!dialect.quoting() || line.indexOf('"') < 0) {
        cut(line, cells);
      } else if (!parse(line, cells) && (more == null || !goOn(cells, more, continuation))) {
        fault = "a quote (\") opens a cell and is never closed";
      }
      fault = cells.size() > ReadLimits.COLUMNS ? TOO_WIDE : fault;
    } catch (TextParsingException e) {
      fault = TOO_WIDE;
    }
    if (fault != null && more != null) {
      more.unread(continuation);
    }
    cells.replaceAll(Cells::trimmed);
    return new Row(number, line.indexOf('[') < 0 ? cells : withWholeVectors(cells), fault);
  }

  /** Adds the line's cells, and tells whether the last one is whole. */
  private boolean parse(String line, List<String> cells) {
    String end = dialect.separator() + END;
    for (String cell : parser.parseLine(line + end)) {
      if (cell != null || !aligned) {
        cells.add(cell == null ? "" : cell);
      }
    }
    String last = cells.remove(cells.size() - 1);
    if (last.endsWith(end)) {
      cells.add(last.substring(0, last.length() - end.length()));
    } else if (aligned && line.endsWith(" ")) {
      cells.add("");
    }
    return !last.endsWith(end);
  }

  /** Most lines have no quote, and the parser would make a large file a quarter slower to read. */
  private void cut(String line, List<String> cells) {
    String separator = dialect.separator();
    for (int from = 0; from <= line.length() && cells.size() <= ReadLimits.COLUMNS; ) {
      int next =
          separator.length() == 1
              ? line.indexOf(separator.charAt(0), from)
              : line.indexOf(separator, from);
      int end = next < 0 ? line.length() : next;
      if (end > from || !aligned || next < 0) {
        cells.add(line.substring(from, end));
      }
      from = end + separator.length();
    }
  }

  /** Reads on until the open cell and its row end, and tells whether they did. */
  private boolean goOn(List<String> cells, Lines more, List<String> read) throws IOException {
    StringBuilder open = new StringBuilder(cells.remove(cells.size() - 1));
    long length = open.length();
    while (length <= ReadLimits.ROW_BYTES
        && read.size() < MOST_LINES_IN_A_CELL
        && cells.size() <= ReadLimits.COLUMNS) {
      String line = more.next();
      if (line == null) {
        return false;
      }
      read.add(line);
      length += line.length();
      List<String> parts = new ArrayList<>();
      boolean whole = parse(REOPEN + line, parts);
      if (parts.get(0).startsWith(REOPEN)) {
        return false;
      }
      open.append('\n').append(parts.get(0), 1, parts.get(0).length());
      for (String part : parts.subList(1, parts.size())) {
        cells.add(open.toString());
        open = new StringBuilder(part);
      }
      if (whole) {
        cells.add(open.toString());
        return true;
      }
    }
    return false;
  }

  /** Joins again what was a {@code [0.1, 0.2]} without quotes. */
  private List<String> withWholeVectors(List<String> cells) {
    List<String> joined = new ArrayList<>();
    int start = -1;
    for (String cell : cells) {
      boolean opens = cell.startsWith("[");
      boolean closes = cell.endsWith("]");
      boolean part = (opens ? !closes : start >= 0) && PART_OF_A_VECTOR.matcher(cell).matches();
      start = !part ? -1 : opens ? joined.size() : start;
      joined.add(cell);
      if (part && closes) {
        List<String> parts = joined.subList(start, joined.size());
        String vector = String.join(dialect.separator(), parts);
        parts.clear();
        joined.add(vector);
        start = -1;
      }
    }
    return joined;
  }
}
