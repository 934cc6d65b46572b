package io.medley.experiments;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * A claim of the paper, beside what was measured.
 *
 * @param statement what the paper says
 * @param test the ratio that is measured, and what it must be
 * @param measured its range over m, with the largest standard error where that shows
 * @param verdict whether it holds, and at which m if that differs
 */
record Claim(String statement, String test, String measured, String verdict) {
  static final String HOLDS = "holds";
  static final String FAILS = "does not hold";

  /** What a ratio must be, in words and as a range. */
  record Bar(String words, double least, double most) {}

  static Claim judge(
      String statement,
      String measure,
      Bar bar,
      List<Integer> sizes,
      IntFunction<PerSeedValues> ratioAt) {
    List<PerSeedValues> ratios = sizes.stream().map(ratioAt::apply).toList();
    DoubleSummaryStatistics range =
        ratios.stream().mapToDouble(PerSeedValues::mean).summaryStatistics();
    int decimals = range.getMin() > 0.995 && range.getMax() < 1.005 ? 5 : 3;
    String least = NumberText.of(range.getMin(), decimals);
    String most = NumberText.of(range.getMax(), decimals);
    double error = ratios.stream().mapToDouble(PerSeedValues::standardError).max().orElse(0);
    String measured =
        (least.equals(most) ? least : least + " to " + most)
            + (error >= 0.5 / Math.pow(10, decimals) ? " ± " + NumberText.of(error, decimals) : "");
    Map<String, List<String>> sizesByVerdict = new LinkedHashMap<>();
    for (int i = 0; i < sizes.size(); i++) {
      sizesByVerdict
          .computeIfAbsent(verdict(ratios.get(i), bar), any -> new ArrayList<>())
          .add(sizes.get(i).toString());
    }
    String verdict =
        sizesByVerdict.entrySet().stream()
            .map(
                group ->
                    sizesByVerdict.size() == 1
                        ? group.getKey()
                        : group.getKey() + " at m = " + String.join(", ", group.getValue()))
            .collect(Collectors.joining("; "));
    return new Claim(statement, measure + " is " + bar.words, measured, verdict);
  }

  /**
   * Gives a verdict only if moving the ratio by two standard errors either way leaves it the same.
   */
  private static String verdict(PerSeedValues ratio, Bar bar) {
    double doubt = 2 * ratio.standardError();
    if (ratio.mean() - doubt >= bar.least && ratio.mean() + doubt <= bar.most) {
      return HOLDS;
    }
    boolean outside = ratio.mean() + doubt < bar.least || ratio.mean() - doubt > bar.most;
    return outside ? FAILS : "too close to call";
  }
}
