package io.medley.app.select;

import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.Text;
import io.medley.schemas.codec.RecordJson;
import io.medley.tables.Printable;
import java.util.Locale;
import java.util.function.UnaryOperator;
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
    StringBuilder csv = new StringBuilder("rank,id,title,labels,gain\n");
    int rank = 0;
    for (SelectedItem item : selection.getItems()) {
      String labels = String.join("|", item.getLabels());
      csv.append(
          CSVFormat.DEFAULT.format(
              ++rank, inert(item.getId()), inert(item.getTitle()), inert(labels), item.getGain()));
      csv.append('\n');
    }
    return csv.toString();
  }

  /** Also guards after a semicolon, where a spreadsheet in much of Europe starts a new cell. */
  private static String inert(String text) {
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
