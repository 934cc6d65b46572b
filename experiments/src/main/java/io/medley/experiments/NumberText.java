package io.medley.experiments;

import java.util.Locale;

/** Numbers for people to read, the same in every locale. */
final class NumberText {
  private NumberText() {}

  /** With separators, and with enough decimals to show at least five digits. */
  static String of(double value) {
    boolean whole = value == Math.rint(value);
    int decimals = whole ? 0 : (int) Math.max(0, 4 - Math.floor(Math.log10(Math.abs(value))));
    return of(value, Math.min(decimals, 8));
  }

  static String of(double value, int decimals) {
    return String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }
}
