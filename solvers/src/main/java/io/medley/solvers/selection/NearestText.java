package io.medley.solvers.selection;

import io.medley.solvers.catalog.LabelKey;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;

/** Finds what a mistyped label was meant to be. */
final class NearestText {
  private static final int COMPARED_LENGTH = 64;

  private NearestText() {}

  /**
   * The nearest of some texts, whatever their letter case; ties go to the first in the alphabet.
   */
  static String to(String typed, Collection<String> known) {
    String plain = LabelKey.of(typed);
    return known.stream()
        .map(text -> Map.entry(text, distance(plain, LabelKey.of(text))))
        .min(Map.Entry.<String, Double>comparingByValue().thenComparing(Map.Entry::getKey))
        .orElseThrow()
        .getKey();
  }

  /** The edits from one text to the other, as a share of the longer; a part counts as near. */
  private static double distance(String a, String b) {
    int columns = Math.min(b.length(), COMPARED_LENGTH);
    int[] edits = new int[columns + 1];
    Arrays.setAll(edits, j -> j);
    for (int i = 0; i < Math.min(a.length(), COMPARED_LENGTH); i++) {
      int diagonal = edits[0]++;
      for (int j = 1; j <= columns; j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
        diagonal = edits[j];
        edits[j] = Math.min(replaced, Math.min(edits[j], edits[j - 1]) + 1);
      }
    }
    double share = edits[columns] / (double) Math.max(1, Math.max(a.length(), b.length()));
    return b.contains(a) || a.contains(b) ? share / 2 : share;
  }
}
