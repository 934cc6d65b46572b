package io.medley.tables.excel;

import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.tables.columns.HeaderClues;
import io.medley.tables.input.Folder;
import io.medley.tables.input.Input;
import io.medley.tables.input.TerminalText;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The tables in an Excel workbook ({@code .xlsx} or {@code .xlsm}). */
@Internal
public final class Workbook {
  private Workbook() {}

  /** Whether a zip is a workbook. */
  public static boolean isWorkbook(Folder zip) {
    return has(zip, "xl/workbook.xml");
  }

  /**
   * The sheets that may be meant, by name: the given one, or else the visible ones with familiar
   * column names, or else all visible ones that are not empty.
   *
   * @param zip the parts of the file
   * @param given a sheet's name, or its number from 1
   */
  public static Map<String, Table> tables(
      Path stored, Folder zip, @Nullable String given, HeaderClues clues) {
    Map<String, Table> tables = new LinkedHashMap<>();
    try {
      List<Folder.Entry> withIsoDates = WorkbookLimits.check(zip);
      Path file = withIsoDates.isEmpty() ? stored : IsoDates.asText(stored, zip, withIsoDates);
      boolean styled = has(zip, "xl/styles.xml");
      for (Sheet sheet : sheets(file, given, zip.name())) {
        String form = "Excel, sheet " + Text.quoted(sheet.getName());
        Table table =
            SheetTable.open(
                zip.name(),
                form,
                warn -> new SheetRows(file, styled, sheet.getIndex(), warn),
                clues);
        if (table != null) {
          tables.put(sheet.getName(), table);
        }
      }
    } catch (IOException e) {
      throw Input.unreadable(zip.name(), e);
    }
    if (tables.isEmpty()) {
      throw new IllegalArgumentException(
          zip.name() + (given == null ? "" : ": sheet " + Text.quoted(given)) + " is empty");
    }
    Predicate<Table> familiar = table -> clues.familiarNames(new Row(1, table.columns(), null)) > 1;
    if (tables.values().stream().anyMatch(familiar)) {
      tables.values().removeIf(familiar.negate());
    }
    return tables;
  }

  private static List<Sheet> sheets(Path file, @Nullable String given, String name)
      throws IOException {
    List<Sheet> sheets;
    try (ReadableWorkbook workbook = SheetRows.open(file, false)) {
      sheets = workbook.getSheets().toList();
    }
    if (given == null) {
      return sheets.stream()
          .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
          .toList();
    }
    Optional<Sheet> chosen =
        sheets.stream()
            .filter(sheet -> given.equalsIgnoreCase(sheet.getName()))
            .findFirst()
            .or(
                () ->
                    sheets.stream()
                        .filter(sheet -> given.equals(String.valueOf(sheet.getIndex() + 1)))
                        .findFirst());
    if (chosen.isEmpty()) {
      String names = sheets.stream().map(Sheet::getName).collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          TerminalText.safe(
              name + ": --sheet names " + Text.quoted(given) + ", but the sheets are " + names));
    }
    return List.of(chosen.get());
  }

  private static boolean has(Folder zip, String part) {
    return zip.entries().stream().anyMatch(entry -> entry.name().equals(part));
  }
}
