package io.medley.tables.table;

import com.fasterxml.jackson.core.io.NumberInput;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbers with either decimal mark. Only a form such as {@code 1,234} can mean two things,
 * and the other numbers in its file decide which.
 */
@Internal
public final class Numbers {
  /** For formats that know only the decimal point. */
  public static final Numbers POINT = new Numbers(true, false);

  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("([-+]?[1-9]\\d{0,2}([., '’])\\d{3}(?:\\2\\d{3}){0,6})(?!\\2)([.,]\\d*)?");
  private static final Pattern CURRENCY = Pattern.compile("^(-?)\\p{Sc} ?| ?\\p{Sc}$");
  private static final Pattern NEGATED = Pattern.compile("\\(([\\d.].*)\\)|([\\d.].*)-");
  private static final int LONGEST = 400;
  private static final int EXACT_DIGITS = 15;

  private final boolean points;
  private final boolean commas;

  private Numbers(boolean points, boolean commas) {
    this.points = points;
    this.commas = commas;
  }

  /** For a file with these cells among its numbers, unless the user has named its mark. */
  public static Numbers inferredFrom(Stream<String> cells, @Nullable Character given) {
    if (given != null) {
      return new Numbers(given == '.', given == ',');
    }
    boolean points = false;
    boolean commas = false;
    for (String cell : cells.map(Numbers::normalised).toList()) {
      if (isNumber(cell) && !AMBIGUOUS.matcher(cell).matches()) {
        int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
        if (last >= 0) {
          boolean groupsThousands = cell.indexOf(cell.charAt(last)) < last;
          boolean point = (cell.charAt(last) == '.') != groupsThousands;
          points |= point;
          commas |= !point;
        }
      }
    }
    return new Numbers(points, commas);
  }

  public static boolean isNumber(String cell) {
    return !Double.isNaN(POINT.value(cell));
  }

  /** The value of a 16-bit float. */
  public static double halfFloat(short bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (fraction | 0x400), exponent - 25);
        };
    return bits < 0 ? -size : size;
  }

  /** For counts, where 1.200 may well be 1,200: unless a mark is known, such a cell is refused. */
  public Numbers withoutDefaultMark() {
    return points || commas ? this : new Numbers(true, true);
  }

  public boolean decimalCommas() {
    return commas && !points;
  }

  /** The finite number in a cell; {@code what} names the cell in a message. */
  public double parse(String cell, String what) {
    double value = value(cell);
    if (Double.isFinite(value)) {
      return value;
    }
    if (cell.isEmpty()) {
      throw new IllegalArgumentException(what + " is empty");
    }
    String found = what + " is " + Text.quoted(cell);
    if (AMBIGUOUS.matcher(normalised(cell)).matches()) {
      throw new IllegalArgumentException(
          found + ", where the mark may be decimal or may group thousands; give --decimal-mark");
    }
    throw new UnreadableCell(found + ", which is not a finite number");
  }

  /** The number in a cell, or NaN. */
  public double value(String cell) {
    double value = Double.NaN;
    if (!commas) {
      value = plain(cell);
    } else if (!points && cell.indexOf('.') < 0) {
      value = plain(cell.replace(',', '.'));
    }
    return Double.isNaN(value) && cell.length() <= LONGEST ? formatted(normalised(cell)) : value;
  }

  /** A number with grouped thousands or a decimal comma, or NaN. */
  private double formatted(String text) {
    if (AMBIGUOUS.matcher(text).matches()) {
      boolean hasComma = text.indexOf(',') >= 0;
      if ((points && commas) || (hasComma && !points && !commas)) {
        return Double.NaN;
      }
      return plain(hasComma == commas ? text.replace(',', '.') : text.replaceAll("[.,]", ""));
    }
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches()) {
      String fraction = grouped.group(3) == null ? "" : grouped.group(3);
      text = grouped.group(1).replace(grouped.group(2), "") + fraction;
    }
    return plain(text.replace(',', '.'));
  }

  private static String normalised(String cell) {
    if (cell.length() > LONGEST) {
      return cell;
    }
    String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-');
    text = CURRENCY.matcher(text).replaceAll("$1");
    Matcher negated = NEGATED.matcher(text);
    return negated.matches() ? negated.replaceAll("-$1$2") : text;
  }

  /** Most numbers are short decimals, whose digits a double holds exactly, so one division does. */
  private static double plain(String text) {
    int start = afterSign(text, 0);
    if (text.length() - start > EXACT_DIGITS) {
      return parsed(text);
    }
    long digits = 0;
    long divisor = 0;
    for (int at = start; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
        divisor *= 10;
      } else if (c == '.' && divisor == 0 && at > start) {
        divisor = 1;
      } else {
        return parsed(text);
      }
    }
    double size = text.length() == start ? Double.NaN : digits / (double) Math.max(1, divisor);
    return text.startsWith("-") ? -size : size;
  }

  /** Checks the form first: Java's parsers also take "1f" and "0x1p3", and failing is slow. */
  private static double parsed(String text) {
    int length = text.length();
    int start = afterSign(text, 0);
    int at = afterDigits(text, start);
    int digits = at - start;
    if (at < length && text.charAt(at) == '.') {
      int end = afterDigits(text, at + 1);
      digits += end - at - 1;
      at = end;
    }
    if (at < length && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
      int exponent = afterSign(text, at + 1);
      int end = afterDigits(text, exponent);
      at = end > exponent ? end : at;
    }
    boolean whole = digits > 0 && at == length && length <= LONGEST;
    return whole ? NumberInput.parseDouble(text, true) : Double.NaN;
  }

  private static int afterSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String text, int at) {
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
