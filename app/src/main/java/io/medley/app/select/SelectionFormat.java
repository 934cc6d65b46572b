package io.medley.app.select;

import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.Text;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Internal;
import io.medley.tables.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The ways to print a selection. None lets users' text act on a terminal or a spreadsheet. */
public enum SelectionFormat {
  /** For people. */
  TABLE,
  /** The whole record, on one line. */
  JSON,
  /** A header, then a row for each item. */
  CSV;

  /** The selection in this format, with a line end after the last line. */
  public String render(Selection selection) {
    return render(selection, id -> id);
  }

  /** As {@link #render(Selection)}, with a name to show for each of the user's own items. */
  String render(Selection selection, UnaryOperator<String> names) {
    return switch (this) {
      case TABLE -> SelectionTable.render(selection, names);
      case JSON -> json(selection);
      case CSV -> csv(selection);
    };
  }

  /** The name that {@code --format} takes. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static String json(Selection selection) {
    // JSON allows C1 controls and direction overrides unescaped, but a terminal acts on them.
    StringBuilder json = new StringBuilder();
    String plain = RecordJson.write(selection);
    for (int i = 0; i < plain.length(); i++) {
      char c = plain.charAt(i);
      if (Printable.isControl(c)) {
        json.append(String.format("\\u%04X", (int) c));
      } else {
        json.append(c);
      }
    }
    return json.append('\n').toString();
  }

  private static String csv(Selection selection) {
    SortedSet<String> attributes = attributeNames(selection);
    StringBuilder csv =
        new StringBuilder(CSVFormat.DEFAULT.format(csvHeader(attributes).toArray())).append('\n');
    int rank = 0;
    for (SelectedItem item : selection.getItems()) {
      csv.append(CSVFormat.DEFAULT.format(csvCells(++rank, item, attributes).toArray()))
          .append('\n');
    }
    return csv.toString();
  }

  /** The names of the columns of CSV, with those of these attributes. */
  @Internal
  public static List<Object> csvHeader(SortedSet<String> attributes) {
    List<Object> cells = new ArrayList<>(List.of("rank", "id", "title", "labels", "gain"));
    attributes.forEach(name -> cells.add(inert(name)));
    return cells;
  }

  /** One member's cells in those columns. */
  @Internal
  public static List<Object> csvCells(int rank, SelectedItem item, SortedSet<String> attributes) {
    String labels = String.join("|", item.getLabels());
    List<Object> cells =
        new ArrayList<>(
            List.of(
                rank, inert(item.getId()), inert(item.getTitle()), inert(labels), item.getGain()));
    for (String name : attributes) {
      cells.add(
          item.getAttributes().get(name) instanceof Number number
              ? number
              : inert(attribute(item, name)));
    }
    return cells;
  }

  /** The attributes that some member carries. */
  @Internal
  public static SortedSet<String> attributeNames(Selection selection) {
    SortedSet<String> names = new TreeSet<>();
    selection.getItems().forEach(item -> names.addAll(item.getAttributes().keySet()));
    return names;
  }

  /** One of them as a cell; empty if this member lacks it. */
  static String attribute(SelectedItem item, String name) {
    Object value = item.getAttributes().getOrDefault(name, "");
    return value instanceof List<?> list
        ? list.stream().map(Object::toString).collect(Collectors.joining("|"))
        : value.toString();
  }

  /**
   * The text as a cell that no spreadsheet runs. It also guards after a semicolon, where a
   * spreadsheet in much of Europe starts a new cell.
   */
  @Internal
  public static String inert(String text) {
    return Printable.of(text).replaceAll("(^|;)(?=[\\h\"]*[-=+@＝＋－＠])", "$1'");
  }

  /** Reads {@code --format} in any letter case. */
  public static final class Converter implements ITypeConverter<SelectionFormat> {
    /** For picocli. */
    public Converter() {}

    @Override
    public SelectionFormat convert(String name) {
      for (SelectionFormat format : values()) {
        if (format.name().equalsIgnoreCase(name)) {
          return format;
        }
      }
      throw new TypeConversionException("use table, json or csv, not " + Text.quoted(name));
    }
  }
}
