package io.medley.app.select;

import io.medley.app.files.Labels;
import io.medley.schemas.Feed;
import io.medley.schemas.Text;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;

/** The labels that the items have, against which those in the options are checked. */
final class KnownLabels {
  private static final int COMPARED_LENGTH = 64;

  private final Set<String> labels = new HashSet<>();

  void add(Collection<String> ofAnItem) {
    labels.addAll(ofAnItem);
  }

  /**
   * Respells the feed's labels where only case or spaces set them apart from the items', and warns
   * of those that no item has: a mistyped limit would otherwise limit nothing, unnoticed.
   */
  void reconcile(Feed feed, Consumer<String> warn) {
    feed.setLimits(reconciled("--limit", feed.getLimits(), Math::min, warn));
    feed.setAtLeast(reconciled("--at-least", feed.getAtLeast(), Math::max, warn));
    feed.setOnly(feed.getOnly().stream().map(l -> reconciled("--only", l, warn)).toList());
  }

  private Map<String, Integer> reconciled(
      String flag,
      Map<String, Integer> counts,
      BinaryOperator<Integer> stricter,
      Consumer<String> warn) {
    Map<String, Integer> result = new TreeMap<>();
    counts.forEach((label, count) -> result.merge(reconciled(flag, label, warn), count, stricter));
    return result;
  }

  private String reconciled(String flag, String label, Consumer<String> warn) {
    if (labels.contains(label)) {
      return label;
    }
    String control = flag + " " + Text.quoted(label);
    if (labels.isEmpty()) {
      warn.accept(control + ": no item has any label; --label-column names their column");
      return label;
    }
    if (flag.equals("--limit") && label.endsWith("*")) {
      String prefix = label.substring(0, label.length() - 1);
      if (labels.stream().noneMatch(known -> known.startsWith(prefix))) {
        warn.accept(control + ": no label starts that way; the nearest is " + nearest(prefix));
      }
      return label;
    }
    String key = Labels.key(label);
    List<String> alike = labels.stream().filter(known -> Labels.key(known).equals(key)).toList();
    if (alike.size() == 1) {
      warn.accept(control + " is read as " + Text.quoted(alike.get(0)) + ", as the items spell it");
      return alike.get(0);
    }
    warn.accept(control + ": no item has this label; the nearest is " + nearest(label));
    return label;
  }

  private String nearest(String label) {
    String key = Labels.key(label);
    return Text.quoted(
        labels.stream()
            .map(known -> Map.entry(known, distance(key, Labels.key(known))))
            .min(Map.Entry.<String, Double>comparingByValue().thenComparing(Map.Entry::getKey))
            .orElseThrow()
            .getKey());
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
