package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.Solution.LimitUse;
import io.medley.solvers.Solution.Pick;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.objective.Supplied;
import io.medley.solvers.objective.Top;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes a chosen set.
 *
 * @param whyNoMore why the items are only some of a catalogue's, or null
 */
@Internal
public record Report(
    SelectionTask task, Search search, Stability stability, @Nullable String whyNoMore) {

  public Solution solution() {
    // Sorted, so that the figures do not depend on how the search came by the set.
    int[] set = stability.set().elements().clone();
    Arrays.sort(set);
    Candidates candidates = task.candidates();
    List<String> warnings = new ArrayList<>(task.warnings());
    List<Pick> picks = inOrder(set, warnings);
    double value = task.objective() instanceof Supplied own ? own.empty().value() : 0;
    double cost = 0;
    for (int i = 0; i < set.length; i++) {
      value += picks.get(i).gain();
      cost += candidates.get(set[i]).cost();
    }
    List<LimitUse> uses = limitUse(set);
    Outcome outcome = search.outcome();
    Solution.Totals totals =
        new Solution.Totals(value, cost, task.exact(), candidates.catalogSize());
    Solution solution =
        new Solution(
            picks,
            totals,
            () -> measures(set, totals.value()),
            new Solution.Run(
                task.allowed().quotas().k(),
                outcome.valueQueries(),
                outcome.independenceQueries(),
                outcome.rounds()),
            new Solution.Compliance(
                uses,
                Shortfall.of(task, set, uses, whyNoMore),
                List.copyOf(warnings),
                stability.settled(),
                set.length < candidates.size() || task.someHeldBack()));
    // Only a shortlist is small enough to keep for later.
    return task.personal() ? solution : solution.measured();
  }

  private Solution.Measures measures(int[] set, double value) {
    Candidates candidates = task.candidates();
    // Nothing is known of the items that a split catalogue's shards did not offer.
    double bound =
        candidates.isOfPart() ? Double.POSITIVE_INFINITY : Math.max(value, search.upperBound());
    return new Solution.Measures(
        bound,
        guarantee(value, bound),
        Baseline.value(task),
        set.length < 2 ? null : candidates.space().meanSimilarity(set),
        set.length < 2 ? null : candidates.space().maxSimilarity(set),
        candidates.coverage(set));
  }

  /** The members in their last order. What the order fails to meet is added to the warnings. */
  private List<Pick> inOrder(int[] set, List<String> warnings) {
    List<Pick> bestFirst = bestFirst(set);
    if (!task.options().arranges() && !task.options().rankBy().isAnOrder()) {
      return bestFirst;
    }
    Candidates candidates = task.candidates();
    int[] members = bestFirst.stream().mapToInt(pick -> candidates.find(pick.id())).toArray();
    if (task.options().rankBy().isAnOrder()) {
      // An item without a score comes last.
      double[] relevance =
          Arrays.stream(members)
              .mapToDouble(candidates::score)
              .map(score -> Double.isNaN(score) ? -Double.MAX_VALUE : score)
              .toArray();
      members = Elements.at(members, Top.of(relevance, members.length));
    }
    Arrangement arrangement =
        new Arrangement(Arrays.stream(members).mapToObj(candidates::get).toList(), task.options());
    warnings.addAll(arrangement.warnings());
    Objective.Gains listed = task.objective().restrictedTo(set).empty();
    List<Pick> picks = new ArrayList<>();
    for (int member : Elements.at(members, arrangement.order())) {
      int position = Arrays.binarySearch(set, member);
      picks.add(pick(member, listed.gain(position)));
      listed.add(position);
    }
    return picks;
  }

  private Pick pick(int member, double gain) {
    Entry entry = task.candidates().get(member);
    return new Pick(
        entry.id(),
        entry.labels().names(),
        gain,
        null,
        task.options().fieldsOf(entry.attributes()));
  }

  /** The order in which greedy would take the members. */
  private List<Pick> bestFirst(int[] set) {
    Objective.Gains listed = task.objective().restrictedTo(set).empty();
    double[] gains = new double[set.length];
    listed.gains(Elements.all(set.length), 0, set.length, gains);
    int[] freshAt = new int[set.length];
    List<Pick> picks = new ArrayList<>();
    while (picks.size() < set.length) {
      int best = Top.best(gains);
      if (freshAt[best] < picks.size()) {
        // Cheap gains are all brought up to date, which is quicker than finding the best after
        // each.
        for (int i = 0; i < set.length; i++) {
          if (i == best || (listed.cheapInBulk() && gains[i] > Double.NEGATIVE_INFINITY)) {
            gains[i] = listed.gain(i);
            freshAt[i] = picks.size();
          }
        }
      } else {
        Cancellation.check();
        picks.add(pick(set[best], gains[best]));
        listed.add(best);
        gains[best] = Double.NEGATIVE_INFINITY;
      }
    }
    return picks;
  }

  private @Nullable Double guarantee(double value, double bound) {
    Options options = task.options();
    Double ratio = search.outcome().guarantee();
    boolean kSystem =
        !search.constrained()
            && options.budget() == null
            && !task.allowed().quotas().hasConflicts();
    if (ratio == null || !kSystem || task.candidates().isOfPart() || options.isStable()) {
      return null;
    } else if (task.objective() instanceof Supplied
        || (task.objective().monotone() && !search.shortlisted())) {
      return ratio;
    }
    // The theorems rule out negative values. The paper's two formulas can be negative on a sampled
    // audience. The others can for a set full of near-duplicates, and their algorithm may have seen
    // only a shortlist, so there the bound must prove the ratio.
    boolean holds =
        switch (options.objective()) {
          case GRAPH_CUT, FACILITY_LOCATION -> task.exact();
          default -> value * ratio >= bound;
        };
    return holds ? ratio : null;
  }

  /** A label is spelled as a member does, or else as the options do. */
  private List<LimitUse> limitUse(int[] set) {
    Options options = task.options();
    if (options.limits().isEmpty() && options.atLeast().isEmpty()) {
      return List.of();
    }
    Map<String, Label> labels = new HashMap<>();
    Map<String, Integer> used = new HashMap<>();
    for (int member : set) {
      for (Label label : task.candidates().get(member).labels().distinct()) {
        labels.putIfAbsent(label.key(), label);
        used.merge(label.key(), 1, Integer::sum);
      }
    }
    Stream.concat(options.atLeast().keySet().stream(), options.limits().asMap().keySet().stream())
        .map(Label::of)
        .filter(label -> !label.key().endsWith("*"))
        .forEach(label -> labels.putIfAbsent(label.key(), label));
    List<LimitUse> uses = new ArrayList<>();
    for (Label label : labels.values()) {
      Integer limit = options.limits().limitOn(label);
      Integer atLeast = options.floors().floorOf(label);
      if (limit != null || atLeast != null) {
        uses.add(new LimitUse(label.name(), used.getOrDefault(label.key(), 0), limit, atLeast));
      }
    }
    uses.sort(Comparator.comparing(LimitUse::label));
    return List.copyOf(uses);
  }
}
