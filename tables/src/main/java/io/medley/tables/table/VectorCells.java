package io.medley.tables.table;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Reads a vector from one cell, and checks and holds vectors from any source. */
@Internal
public final class VectorCells {
  private static final Pattern START = Pattern.compile("[\\[({]{1,3}\\s*[\"']?[-+]?\\.?\\d");

  private VectorCells() {}

  public static boolean looksLikeVector(String cell) {
    if (!START.matcher(PythonLiterals.withoutTypes(cell)).lookingAt()) {
      return false;
    }
    try {
      return parse(cell, "").length > 1;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** Numbers in any brackets or none, with commas, semicolons, bars or spaces between them. */
  public static float[] parse(String printed, String what) {
    String cell = PythonLiterals.withoutTypes(printed);
    if (cell.contains("...")) {
      throw new IllegalArgumentException(
          what + " has '...' in place of numbers; the vector was shortened when it was saved");
    }
    boolean decimalCommas = hasDecimalCommas(cell);
    float[] vector = new float[32];
    int count = 0;
    int start = 0;
    for (int at = 0; at <= cell.length(); at++) {
      if (at < cell.length() && !separates(cell, at, decimalCommas)) {
        continue;
      }
      if (at > start) {
        if (count == vector.length) {
          checkDimension(count + 1L);
          vector = Arrays.copyOf(vector, Math.min(2 * count, CatalogItem.MAX_FEATURES));
        }
        String number = cell.substring(start, at);
        double value = Numbers.POINT.value(decimalCommas ? number.replace(',', '.') : number);
        if (!fits(value)) {
          String where = "number " + (count + 1) + " of " + what;
          throw outOfRange(where, Numbers.POINT.parse(number, where));
        }
        vector[count++] = (float) value;
      }
      start = at + 1;
    }
    return Arrays.copyOf(vector, count);
  }

  public static boolean fits(double feature) {
    return Math.abs(feature) <= CatalogItem.MAX_MAGNITUDE;
  }

  public static IllegalArgumentException outOfRange(String what, double feature) {
    return new IllegalArgumentException(
        what + " is " + feature + "; a feature must be a number between -1e15 and 1e15");
  }

  public static void checkDimension(long dimension) {
    if (dimension > CatalogItem.MAX_FEATURES) {
      throw new IllegalArgumentException(
          "more features than the limit of " + CatalogItem.MAX_FEATURES);
    }
  }

  /** True of "0,1; 0,2" and "0,1 0,2", where something else already parts the numbers. */
  private static boolean hasDecimalCommas(String cell) {
    if (cell.indexOf('.') >= 0) {
      return false;
    }
    String inner = cell.replaceAll("[\\[\\](){}]", "").strip();
    return inner.chars().anyMatch(c -> c == ';' || c == '|' || c <= ' ');
  }

  private static boolean separates(String cell, int at, boolean decimalCommas) {
    return switch (cell.charAt(at)) {
      case ' ', '\t', '\n', '\u00a0', ';', '|', '"', '\'', '[', ']', '(', ')', '{', '}' -> true;
      case ',' -> !decimalCommas || !isDigit(cell, at - 1) || !isDigit(cell, at + 1);
      default -> false;
    };
  }

  private static boolean isDigit(String cell, int at) {
    return at >= 0 && at < cell.length() && Character.isDigit(cell.charAt(at));
  }
}
