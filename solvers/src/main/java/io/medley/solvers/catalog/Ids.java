package io.medley.solvers.catalog;

import io.medley.solvers.Internal;

/** The order of ids, in which the lower wins every tie. */
@Internal
public final class Ids {
  private Ids() {}

  /**
   * Whole numbers come first, the shorter before the longer, so that 9 is before 10; then other
   * text.
   */
  public static int compare(String a, String b) {
    int byDigits = Integer.compare(digits(a), digits(b));
    return byDigits != 0 ? byDigits : a.compareTo(b);
  }

  private static int digits(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (id.charAt(i) < '0' || id.charAt(i) > '9') {
        return Integer.MAX_VALUE;
      }
    }
    return id.length();
  }
}
