package io.medley.app.files;

import io.medley.schemas.Text;
import io.medley.solvers.catalog.CatalogItem;
import java.text.Normalizer;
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
public final class Labels {
  private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");
  private static final Set<String> NO_LABEL = Set.of("", "(no genres listed)", "\\n");

  private final String separator;
  private final Consumer<String> warn;
  private final Map<String, String> byKey = new HashMap<>();
  private final Map<String, String> bySpelling = new HashMap<>();
  private boolean warned;

  /** The commonest spelling in the sample stands for the others; after that, the first. */
  Labels(List<String> sample, String separator, Consumer<String> warn) {
    this.separator = separator;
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
        .forEach(label -> byKey.putIfAbsent(key(label), label));
  }

  /** What is left of a label without its letter case and stray spaces; equal keys are one label. */
  public static String key(String label) {
    String key = Normalizer.normalize(tidied(label), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return key.length() > 1 && key.endsWith(".") ? key.substring(0, key.length() - 1) : key;
  }

  /** A bar, unless the sample has none and uses another mark. */
  static String separatorOf(List<String> sample, @Nullable String given) {
    if (given != null) {
      return given;
    }
    for (String mark : List.of("|", ";", ",")) {
      if (sample.stream().anyMatch(cell -> !cell.startsWith("[") && cell.contains(mark))) {
        return mark;
      }
    }
    return "|";
  }

  List<String> of(Row row, List<Integer> columns) {
    Set<String> labels = new LinkedHashSet<>();
    int count = 0;
    for (int column : columns) {
      List<String> spellings = split(row.cell(column));
      count += spellings.size();
      if (count > CatalogItem.MAX_LABELS) {
        throw new IllegalArgumentException(
            "more labels than the limit of " + CatalogItem.MAX_LABELS);
      }
      for (String spelling : spellings) {
        if (spelling.equals(JsonTable.NESTED)) {
          throw new IllegalArgumentException("labels must be text, or a list of texts");
        }
        String label = bySpelling.computeIfAbsent(spelling, this::unified);
        if (!label.isEmpty()) {
          labels.add(label);
        }
      }
    }
    return new ArrayList<>(labels);
  }

  private String unified(String spelling) {
    String key = key(spelling);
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

  private List<String> split(String cell) {
    List<String> listed =
        cell.startsWith("[") ? JsonTable.texts(cell, CatalogItem.MAX_LABELS + 1) : null;
    if (listed != null) {
      return listed;
    }
    List<String> parts = new ArrayList<>();
    int from = 0;
    int end = separator.isEmpty() ? -1 : cell.indexOf(separator);
    // Stops where the row is sure to be refused, however long the cell.
    while (end >= 0 && parts.size() <= CatalogItem.MAX_LABELS) {
      parts.add(cell.substring(from, end));
      from = end + separator.length();
      end = cell.indexOf(separator, from);
    }
    parts.add(cell.substring(from));
    return parts;
  }

  private static String tidied(String label) {
    return SPACES.matcher(Cells.composed(Cells.trimmed(label))).replaceAll(" ");
  }
}
