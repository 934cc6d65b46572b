package io.medley.app.files.delimited;

import io.medley.app.files.input.ReadLimits;
import io.medley.app.files.table.Cells;
import io.medley.app.files.table.Row;
import io.medley.app.files.text.Lines;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells. Unlike a strict CSV parser it takes spaces around quotes, a quotation
 * that only starts a cell, and a bare {@code [0.1, 0.2]}; and a quote that is never closed costs
 * one row instead of the rest of the file.
 *
 * @param quoting whether a double quote has its CSV meaning
 */
@Internal
public record Dialect(String separator, boolean quoting) {
  private static final int MOST_LINES_IN_A_CELL = 20_000;

  /**
   * The trimmed cells of the row that starts with this line.
   *
   * @param more where a quoted cell may go on, or null to stay on this line
   */
  Row split(long number, String first, @Nullable Lines more) throws IOException {
    Splitting row = new Splitting(first, more);
    String fault = row.split();
    if (fault != null && more != null) {
      more.unread(row.continuation);
    }
    return new Row(number, row.cells, fault);
  }

  /** How many cells a line has if every separator counts, in quotes or not. */
  int countCells(String line) {
    int cells = 1;
    for (int at = line.indexOf(separator);
        at >= 0;
        at = line.indexOf(separator, at + separator.length())) {
      cells++;
    }
    return cells;
  }

  String describe() {
    return switch (separator) {
      case "," -> "commas";
      case ";" -> "semicolons";
      case "\t" -> "tabs";
      case " " -> "spaces";
      default -> Text.quoted(separator);
    };
  }

  private final class Splitting {
    final List<String> cells = new ArrayList<>(32);
    final List<String> continuation = new ArrayList<>(0);
    private final @Nullable Lines more;
    private String line;
    private int at;
    private long length;

    Splitting(String line, @Nullable Lines more) {
      this.line = line;
      this.more = more;
      length = line.length();
    }

    @Nullable String split() throws IOException {
      for (; at <= line.length(); at += separator.length()) {
        if (cells.size() == ReadLimits.COLUMNS) {
          return "more cells than the limit of " + ReadLimits.COLUMNS;
        }
        while (at < line.length() && line.charAt(at) == ' ') {
          at++;
        }
        char first = at < line.length() ? line.charAt(at) : ' ';
        if (first != '"' || !quoting) {
          plain(first == '[' ? endOfVector() : at);
        } else if (!quoted()) {
          return "a quote (\") opens a cell and is never closed";
        }
      }
      return null;
    }

    private void plain(int searchFrom) {
      int end = separatorFrom(searchFrom);
      cells.add(Cells.trimmed(line, at, end));
      at = end;
    }

    private int endOfVector() {
      int end = at + 1;
      while (end < line.length() && "0123456789.,;+-eE ".indexOf(line.charAt(end)) >= 0) {
        end++;
      }
      return line.startsWith("]", end) ? end : at;
    }

    private boolean quoted() throws IOException {
      StringBuilder cell = new StringBuilder();
      boolean oneLine = true;
      int from = at + 1;
      while (true) {
        int quote = line.indexOf('"', from);
        if (quote < 0) {
          cell.append(line, from, line.length()).append('\n');
          if (!nextLine()) {
            return false;
          }
          oneLine = false;
          from = 0;
        } else if (line.startsWith("\"", quote + 1)) {
          cell.append(line, from, quote + 1);
          from = quote + 2;
        } else {
          int end = separatorFrom(quote + 1);
          if (Cells.trimmed(line, quote + 1, end).isEmpty()) {
            cells.add(Cells.trimmed(cell.append(line, from, quote).toString()));
            at = end;
            return true;
          }
          if (oneLine) {
            plain(quote);
          }
          return oneLine;
        }
      }
    }

    private boolean nextLine() throws IOException {
      boolean room = length <= ReadLimits.ROW_BYTES && continuation.size() < MOST_LINES_IN_A_CELL;
      String next = more != null && room ? more.next() : null;
      if (next != null) {
        continuation.add(next);
        length += next.length();
        line = next;
      }
      return next != null;
    }

    private int separatorFrom(int from) {
      int found =
          separator.length() == 1
              ? line.indexOf(separator.charAt(0), from)
              : line.indexOf(separator, from);
      return found < 0 ? line.length() : found;
    }
  }
}
