package io.medley.tables.excel;

import io.medley.tables.table.Cells;
import io.medley.tables.table.Row;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.jspecify.annotations.Nullable;

/** One reading of a sheet's rows that are not empty, with each cell as text. */
final class SheetRows implements Closeable {
  /** What a number format shows as it is: texts, colours, conditions and escaped characters. */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].");

  private static final Pattern DATE_PARTS = Pattern.compile("[dDyY]");

  /** How a workbook writes a character that XML cannot hold, and an underscore that looks so. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final ReadableWorkbook workbook;
  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final Consumer<String> warn;
  private final Map<String, Boolean> isDateFormat = new HashMap<>();
  private boolean warned;
  private long number;

  SheetRows(Path file, boolean styled, int sheet, Consumer<String> warn) throws IOException {
    this.warn = warn;
    workbook = open(file, styled);
    try {
      rows = workbook.getSheet(sheet).orElseThrow().openStream().iterator();
    } catch (IOException | RuntimeException e) {
      workbook.close();
      throw damaged(e);
    }
  }

  /** Opens a workbook; one without styles cannot be asked for its number formats. */
  static ReadableWorkbook open(Path file, boolean styled) throws IOException {
    try {
      return new ReadableWorkbook(file.toFile(), new ReadingOptions(styled, true));
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  @Nullable Row next() throws IOException {
    try {
      while (rows.hasNext()) {
        org.dhatim.fastexcel.reader.Row stored = rows.next();
        number = Math.max(number + 1, stored.getRowNum());
        List<String> cells = new ArrayList<>();
        stored.forEach(cell -> cells.add(cell == null ? "" : text(cell)));
        Row row = new Row(number, cells, null);
        if (row.width() > 0) {
          return row;
        }
      }
      return null;
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }

  private String text(Cell cell) {
    if (cell.getRawValue() == null || cell.getValue() == null) {
      if (cell.getFormula() != null && cell.getRawValue() == null && !warned) {
        warned = true;
        warn.accept(
            "the formula in "
                + cell.getAddress()
                + " has no saved result, so it and others like it are read as empty; open the workbook in Excel and save it");
      }
      return Objects.requireNonNullElse(cell.getRawValue(), "");
    }
    if (!(cell.getValue() instanceof BigDecimal exact)) {
      return Cells.trimmed(unescaped(cell.getText()));
    }
    double value = exact.doubleValue();
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    if (isDate(cell, format) && value >= 0 && value < 3e6) {
      return cell.asDate().toString();
    }
    if (value != Math.rint(value) || Math.abs(value) >= 1e18) {
      return Double.toString(value);
    }
    // A format such as 00000 is how a sheet keeps the leading zeros of an id.
    String digits = value == 0 ? "0" : Long.toString(exact.longValue());
    boolean padded = value >= 0 && format.length() > digits.length() && format.matches("0+");
    return padded ? format.substring(digits.length()) + digits : digits;
  }

  private static String unescaped(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(code.group(1), 16))))
            .replace("\r\n", "\n")
        : text;
  }

  private boolean isDate(Cell cell, String format) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    // The built-in date formats of East Asian versions have only these numbers.
    boolean builtIn = (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
    return builtIn
        || isDateFormat.computeIfAbsent(
            format, code -> DATE_PARTS.matcher(LITERALS.matcher(code).replaceAll("")).find());
  }

  static IOException damaged(Exception cause) {
    return new IOException("it is not a whole Excel workbook", cause);
  }
}
