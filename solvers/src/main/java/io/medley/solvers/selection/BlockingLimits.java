package io.medley.solvers.selection;

import io.medley.solvers.Options;
import io.medley.solvers.constraint.Quota;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Top;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Names the limits that keep elements out of a set. */
record BlockingLimits(Options options, Quotas quotas, Tally set) {
  private static final int MOST_NAMED = 4;

  /** The limits that block any of these elements; label limits come by how many they block. */
  List<String> blocking(IntStream elements) {
    double[] blocked = new double[quotas.count()];
    boolean overBudget = false;
    boolean tooSimilar = false;
    for (int element : elements.toArray()) {
      overBudget |= !set.affords(element);
      tooSimilar |= set.conflictsWith(element);
      for (int quota : quotas.ofElement(element)) {
        blocked[quota] += set.full(quota) && quotas.get(quota).most() < options.size() ? 1 : 0;
      }
    }
    List<String> names = new ArrayList<>();
    if (set.atSize() && quotas.rank() == options.size()) {
      names.add("size " + options.size());
    }
    Double budget = options.budget();
    if (overBudget && budget != null) {
      names.add("budget " + plain(budget));
    }
    Double maxSimilarity = options.maxSimilarity();
    if (tooSimilar && maxSimilarity != null) {
      names.add("max-similarity " + plain(maxSimilarity));
    }
    for (int quota : Top.of(blocked, blocked.length)) {
      if (blocked[quota] > 0) {
        Quota full = quotas.get(quota);
        names.add(
            full.label().isEmpty()
                ? "the rule of one item for each group"
                : "limit " + full.label() + "=" + full.most());
      }
    }
    return names.stream().distinct().toList();
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** Joins names as in a sentence, cutting a long list short. */
  static String list(List<String> names) {
    if (names.size() < 2) {
      return names.isEmpty() ? "the limits" : names.get(0);
    }
    boolean cut = names.size() > MOST_NAMED + 1;
    int listed = cut ? MOST_NAMED : names.size() - 1;
    String last = cut ? (names.size() - listed) + " more" : names.get(listed);
    return String.join(", ", names.subList(0, listed)) + " and " + last;
  }
}
