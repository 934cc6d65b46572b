package io.medley.tables;

import io.medley.tables.columns.HeaderClues;
import io.medley.tables.delimited.DelimitedTable;
import io.medley.tables.excel.Workbook;
import io.medley.tables.input.Folder;
import io.medley.tables.input.Input;
import io.medley.tables.json.JsonTable;
import io.medley.tables.movielens.MovieLens;
import io.medley.tables.parquet.ParquetTable;
import io.medley.tables.table.Table;
import io.medley.tables.text.TextInput;
import io.medley.tables.text.TextOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Opens files as tables, in the formats that their contents show, and notes which flags it used.
 */
final class Tables {
  private final FileOptions options;
  private final HeaderClues clues;
  private final Set<String> usedFlags = new HashSet<>();

  Tables(FileOptions options) {
    this.options = options;
    clues = new HeaderClues(options.columns.namedColumns());
  }

  /**
   * The table in a file.
   *
   * @param shared whether the flags are for another file too, which may have been saved otherwise
   */
  Table open(Input input, boolean shared) {
    if (ParquetTable.holdsParquet(input)) {
      return ParquetTable.open(input);
    }
    if (Folder.isZip(input)) {
      Path file = input.seekable();
      return onlySheet(input.name(), sheets(file, new Folder(file, input.name())));
    }
    TextOptions saved = shared ? options.text.shared() : options.text;
    usedFlags.add("--encoding");
    try {
      TextInput text = TextInput.of(input, saved);
      if (JsonTable.holdsJson(text)) {
        return JsonTable.open(text);
      }
      usedFlags.add("--separator");
      return DelimitedTable.open(text, saved, clues);
    } catch (IOException e) {
      throw Input.unreadable(input.name(), e);
    }
  }

  /** The films and ratings of a MovieLens folder, or null. */
  MovieLens.@Nullable FilmsAndRatings movieLens(Folder folder) {
    MovieLens.FilmsAndRatings found =
        MovieLens.find(folder, options.text, input -> open(input, true));
    if (found != null) {
      usedFlags.addAll(List.of("--encoding", "--separator"));
    }
    return found;
  }

  /** A workbook's tables by name. {@code --sheet} is about the first workbook that is opened. */
  Map<String, Table> sheets(Path file, Folder zip) {
    return Workbook.tables(file, zip, usedFlags.add("--sheet") ? options.sheet : null, clues);
  }

  static Table onlySheet(String workbook, Map<String, Table> sheets) {
    if (sheets.size() > 1) {
      throw new IllegalArgumentException(
          Printable.of(
              workbook
                  + " has the sheets "
                  + String.join(", ", sheets.keySet())
                  + "; say which with --sheet"));
    }
    return sheets.values().iterator().next();
  }

  /** Refuses a flag about a format that none of the opened files has. */
  void refuseUnusedFlags(String name) {
    refuseUnused("--sheet", options.sheet != null, name + " is not an Excel workbook");
    refuseUnused(
        "--separator",
        options.text.separator() != null,
        name + " is not a table of delimited text");
    refuseUnused("--encoding", options.text.hasEncoding(), name + " is not a text file");
  }

  private void refuseUnused(String flag, boolean given, String why) {
    if (given && !usedFlags.contains(flag)) {
      throw new IllegalArgumentException(flag + " is given, but " + why);
    }
  }
}
