package io.medley.tables.columns;

import io.medley.schemas.Text;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.LabelKey;
import io.medley.tables.table.Cells;
import io.medley.tables.table.ListCells;
import io.medley.tables.table.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits cells into labels, and gives one spelling to those that differ only in case or spaces. */
final class LabelReader {
  private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");
  private static final Set<String> NO_LABEL =
      Set.of("", "(no genres listed)", "\\n", "null", "nan", "n/a", "#n/a");

  private static final List<String> MARKS = List.of("|", ";", ",");
  private static final Pattern ARRAY_ELEMENT = Pattern.compile("\"([^\"]*)\"(?=,|$)|[^,]+");

  /**
   * A column of labels.
   *
   * @param prefix what goes before each of its labels
   */
  record Column(int index, String prefix, boolean splitAtSpaces) {}

  private final boolean guessed;
  private final CommaLabels commas;
  private final Consumer<String> warn;
  private final Map<String, String> byKey = new HashMap<>();
  private final Map<String, String> bySpelling = new HashMap<>();
  private boolean warned;

  /** Null until a cell has shown which it is. */
  private @Nullable String separator;

  /** The commonest spelling in the sample stands for the others; after that, the first. */
  LabelReader(
      List<String> sample,
      @Nullable String givenSeparator,
      CommaLabels commas,
      Consumer<String> warn) {
    this.commas = commas;
    guessed = givenSeparator == null;
    separator = separatorOf(sample, givenSeparator);
    this.warn = warn;
    Map<String, Integer> counts = new HashMap<>();
    for (String cell : sample) {
      split(cell).forEach(label -> counts.merge(tidied(label), 1, Integer::sum));
    }
    counts.keySet().stream()
        .sorted(
            Comparator.<String>comparingInt(label -> -counts.getOrDefault(label, 0))
                .thenComparing(label -> label.equals(label.toUpperCase(Locale.ROOT)))
                .thenComparing(Comparator.naturalOrder()))
        .forEach(label -> byKey.putIfAbsent(LabelKey.of(label), label));
  }

  /** The given one, or else the first mark that the sample uses, or else null. */
  static @Nullable String separatorOf(List<String> sample, @Nullable String given) {
    if (given != null) {
      return given;
    }
    for (String mark : MARKS) {
      for (String cell : sample) {
        if (!isList(cell) && cell.contains(mark)) {
          return mark;
        }
      }
    }
    return null;
  }

  List<String> of(Row row, List<Column> columns) {
    Set<String> labels = new LinkedHashSet<>();
    int count = 0;
    for (Column column : columns) {
      String cell = row.cell(column.index());
      boolean atSpaces = guessed && column.splitAtSpaces();
      if (separator == null && !atSpaces) {
        settleSeparator(cell);
      }
      List<String> spellings = atSpaces ? split(cell, " ") : split(cell);
      count += spellings.size();
      if (count > CatalogItem.MAX_LABELS) {
        throw new IllegalArgumentException(
            "more labels than the limit of " + CatalogItem.MAX_LABELS);
      }
      for (String spelling : spellings) {
        if (spelling.equals(ListCells.NESTED)) {
          throw new IllegalArgumentException(
              "labels must be text, or a list of texts or of objects with a name");
        }
        String label = bySpelling.computeIfAbsent(spelling, this::unified);
        if (!label.isEmpty()) {
          labels.add(column.prefix().isEmpty() ? label : column.prefix() + label);
        }
      }
    }
    return new ArrayList<>(labels);
  }

  /** A cell beyond the sample may be the first to show the separator. */
  private void settleSeparator(String cell) {
    separator = separatorOf(List.of(cell), null);
    if (separator != null && !separator.equals("|")) {
      warn.accept("labels are split at '" + separator + "'; --label-separator says otherwise");
    }
  }

  private String unified(String spelling) {
    String key = LabelKey.of(spelling);
    if (NO_LABEL.contains(key)) {
      return "";
    }
    String tidied = tidied(spelling);
    String label = byKey.computeIfAbsent(key, unused -> tidied);
    if (!label.equals(tidied) && !warned) {
      warned = true;
      warn.accept(
          "labels that are spelled almost alike count as one: "
              + Text.quoted(tidied)
              + " is read as "
              + Text.quoted(label));
    }
    return label;
  }

  static boolean isList(String cell) {
    return cell.startsWith("[")
        || (cell.startsWith("{") && cell.endsWith("}"))
        || cell.startsWith("('");
  }

  private List<String> split(String cell) {
    if (!isList(cell)) {
      return splitText(cell);
    }
    if (cell.equals("{}")) {
      return List.of();
    }
    List<String> listed = ListCells.texts(cell, CatalogItem.MAX_LABELS + 1);
    if (listed != null) {
      return listed;
    }
    if (cell.matches("(?s)\\[?\\s*\\{\\s*[\"']\\w+[\"']\\s*:.*")) {
      return List.of(ListCells.NESTED);
    }
    if (cell.startsWith("{")) {
      // A PostgreSQL array or a Python set.
      String inner = cell.substring(1, cell.length() - 1);
      List<String> quoted = ListCells.texts("[" + inner + "]", CatalogItem.MAX_LABELS + 1);
      return quoted != null ? quoted : arrayElements(inner);
    }
    return splitText(cell);
  }

  private List<String> splitText(String cell) {
    if (!guessed || separator == null) {
      return split(cell, separator == null ? "" : separator);
    }
    // A bar that first comes after the sample still outranks the commas in its own cell.
    for (String mark : MARKS.subList(0, MARKS.indexOf(separator) + 1)) {
      if (cell.contains(mark)) {
        return mark.equals(",") ? commas.split(cell) : split(cell, mark);
      }
    }
    return List.of(cell);
  }

  private static List<String> arrayElements(String inner) {
    return ARRAY_ELEMENT
        .matcher(inner)
        .results()
        .limit(CatalogItem.MAX_LABELS + 1L)
        .map(element -> element.group(1) != null ? element.group(1) : element.group())
        .toList();
  }

  private static List<String> split(String cell, String mark) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    int end = mark.isEmpty() ? -1 : cell.indexOf(mark);
    // Stops where the row is sure to be refused, however long the cell.
    while (end >= 0 && parts.size() <= CatalogItem.MAX_LABELS) {
      parts.add(cell.substring(from, end));
      from = end + mark.length();
      end = cell.indexOf(mark, from);
    }
    parts.add(cell.substring(from));
    return parts;
  }

  private static String tidied(String label) {
    return SPACES.matcher(Cells.composed(Cells.trimmed(label))).replaceAll(" ");
  }
}
