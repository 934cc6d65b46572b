package io.medley.tables.delimited;

import io.medley.tables.columns.HeaderClues;
import io.medley.tables.delimited.DelimitedTable.Layout;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.text.Lines;
import io.medley.tables.text.TextOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the separator and the header among a file's first lines. The header is the line with the
 * most familiar column names; failing that, the first that has the shape of the rows.
 */
final class HeaderSearch {
  private static final int LINES = 50;
  private static final int CHARACTERS = 1 << 20;
  // Commas are tried after tabs and semicolons, whose files may hold decimal commas.
  private static final List<String> SEPARATORS = List.of("\t", "::", ";", ",", "|", " ");

  private final String name;
  private final HeaderClues clues;
  private final boolean separatorIsAHint;
  private final TreeMap<Long, String> start = new TreeMap<>();
  private List<String> separators = SEPARATORS;

  HeaderSearch(String name, Lines lines, TextOptions options, HeaderClues clues)
      throws IOException {
    this.name = name;
    this.clues = clues;
    separatorIsAHint = options.isShared() && options.separator() != null;
    long characters = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (start.isEmpty() && line.toLowerCase(Locale.ROOT).matches("sep=. *")) {
        separators = List.of(line.substring(4, 5));
      } else if (!line.isBlank() && !line.startsWith("```")) {
        start.put(lines.number(), line);
        characters += line.length();
        if (start.size() == LINES || (characters > CHARACTERS && start.size() > 1)) {
          break;
        }
      }
    }
    String given = options.separator();
    if (given != null) {
      separators = List.of(given);
    }
  }

  Layout find() throws IOException {
    if (start.isEmpty()) {
      throw new IllegalArgumentException(name + " is empty");
    }
    Layout byNames = byNames();
    if (byNames == null && separatorIsAHint) {
      List<String> hinted = separators;
      long linesWithIt =
          start.values().stream().filter(line -> line.contains(hinted.get(0))).count();
      separators = SEPARATORS;
      byNames = byNames();
      separators = 2 * linesWithIt > start.size() ? hinted : SEPARATORS;
    }
    return byNames != null ? byNames : byShape();
  }

  private @Nullable Layout byNames() throws IOException {
    Layout best = null;
    int mostNames = 1;
    for (String separator : separators) {
      // Split at spaces, a title above the table could be mistaken for the header.
      if (separator.equals(" ") && separators.size() > 1) {
        continue;
      }
      Dialect dialect = dialect(separator);
      for (Row row : rows(dialect)) {
        int names = clues.familiarNames(row);
        boolean wider = best != null && names == mostNames && row.width() > best.columns().size();
        if (names > mostNames || wider) {
          best = headedBy(dialect, row);
          mostNames = names;
        }
      }
    }
    return best;
  }

  private Layout byShape() throws IOException {
    Dialect best = dialect(separators.size() == 1 ? separators.get(0) : ",");
    int bestWidth = 1;
    int mostRows = 0;
    // Under a lone name such as "title", spaces stand between words.
    Row whole = new Row(start.firstKey(), List.of(start.firstEntry().getValue()), null);
    boolean oneName =
        separators.size() > 1
            && !whole.cell(0).strip().contains(" ")
            && clues.familiarNames(whole) > 0;
    for (String separator : separators) {
      List<Integer> widths = rows(dialect(separator)).stream().map(Row::width).toList();
      for (int width : widths) {
        int agreeing = Collections.frequency(widths, width);
        boolean onlyProse =
            separator.equals(" ") && (oneName || mostRows > 1 || agreeing < widths.size() - 2);
        if (width > 1 && agreeing > mostRows && !onlyProse) {
          best = dialect(separator);
          bestWidth = width;
          mostRows = agreeing;
        }
      }
    }
    List<Row> rows = rows(best);
    // A header may be wider than rows that end in empty cells, but a title is narrower.
    int first = 0;
    while (first < rows.size() - 1 && isTitle(rows.get(first), bestWidth)) {
      first++;
    }
    Row top = rows.get(first);
    if (top.fault() != null) {
      throw new IllegalArgumentException(name + " line " + top.line() + ": " + top.fault());
    }
    if (clues.isHeader(top, rows.subList(first + 1, rows.size()))) {
      return headedBy(best, top);
    }
    int widest = rows.stream().mapToInt(Row::width).max().orElse(bestWidth);
    boolean sparse = rows.stream().allMatch(row -> row.cells().size() >= widest);
    return Layout.numbered(best, sparse ? widest : bestWidth, top.line() - 1);
  }

  private static boolean isTitle(Row row, int width) {
    boolean shortRow = row.width() > 1 && row.cells().stream().anyMatch(Numbers::isNumber);
    return row.width() < width && !shortRow;
  }

  private List<Row> rows(Dialect dialect) throws IOException {
    Splitter splitter = new Splitter(dialect);
    List<Row> rows = new ArrayList<>();
    for (var line : start.entrySet()) {
      rows.add(splitter.split(line.getKey(), line.getValue(), null));
    }
    return rows;
  }

  private Layout headedBy(Dialect dialect, Row header) {
    if (header.fault() != null || header.width() == 0) {
      String fault = header.fault() == null ? "no column has a name" : header.fault();
      throw new IllegalArgumentException(name + " line " + header.line() + ": " + fault);
    }
    return new Layout(dialect, header.cells().subList(0, header.width()), true, header.line());
  }

  private static Dialect dialect(String separator) {
    return new Dialect(separator, !separator.equals("::"));
  }
}
