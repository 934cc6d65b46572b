package io.medley.solvers.selection;

import io.medley.solvers.Solution.LimitUse;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Supplied;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says why a set has fewer items than were asked for, in all or with a label. */
final class Shortfall {
  private Shortfall() {}

  static @Nullable String of(
      SelectionTask task, int[] set, List<LimitUse> uses, @Nullable String whyNoMore) {
    List<String> parts = new ArrayList<>();
    if (set.length < task.options().size()) {
      parts.add(
          set.length + " of " + task.options().size() + " items: " + cause(task, set, whyNoMore));
    }
    for (LimitUse use : uses) {
      if (use.atLeast() != null && use.used() < use.atLeast()) {
        parts.add(
            "%s of at least %s %s: no more candidates with that label fit"
                .formatted(use.used(), use.atLeast(), use.label()));
      }
    }
    return parts.isEmpty() ? null : String.join("; ", parts);
  }

  private static String cause(SelectionTask task, int[] set, @Nullable String whyNoMore) {
    int candidates = task.candidates().size();
    if (task.candidates().catalogSize() == 0 && whyNoMore == null) {
      return "the catalogue is empty";
    }
    if (task.warnings().contains(CostCheck.NO_COSTS)) {
      return "no item has a cost to hold against the budget";
    }
    if (set.length == candidates && whyNoMore != null) {
      List<String> rules = task.options().filter().rules(task.candidates().overview());
      return whyNoMore + (rules.isEmpty() ? "" : ", under " + BlockingLimits.list(rules));
    }
    String lack = task.options().rankBy().lack();
    if (set.length == candidates && lack != null) {
      return lack;
    }
    if (set.length == candidates) {
      return candidates == task.candidates().catalogSize()
          ? "the catalogue has no more"
          : "no more are candidates, under "
              + BlockingLimits.list(
                  task.options().candidateFilter().rules(task.candidates().overview()));
    }
    Quotas quotas = task.allowed().quotas();
    Tally tally = quotas.of(set);
    BitSet members = Elements.setOf(set);
    int[] others = IntStream.range(0, candidates).filter(e -> !members.get(e)).toArray();
    int[] fitting = Arrays.stream(others).filter(tally::fits).toArray();
    if (fitting.length == 0) {
      return "every other item is blocked by "
          + BlockingLimits.list(
              new BlockingLimits(task.options(), quotas, tally).blocking(IntStream.of(others)));
    }
    double[] gains = new double[fitting.length];
    task.objective().of(set).gains(fitting, 0, gains.length, gains);
    if (Arrays.stream(gains).noneMatch(gain -> gain > 0)) {
      String name = task.objective() instanceof Supplied ? "" : task.options().objective() + " ";
      return "no other item that fits would raise the " + name + "value";
    }
    return task.options().refine()
        ? "the search ended before it had tried every item that fits"
        : task.options().algorithm() + " passed over items that fit, and refinement is off";
  }
}
