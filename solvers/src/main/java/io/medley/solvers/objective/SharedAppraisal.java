package io.medley.solvers.objective;

import io.medley.solvers.Because;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.outcome.Appraisal;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.outcome.Rates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Applies click rates and a user's skips to a selection from a whole catalogue. It is used once.
 */
@Internal
public final class SharedAppraisal {
  private static final int RUNNERS_UP_FOR_EACH_PLACE = 4;

  private final Rates rates;
  private final Exposure user;
  private final Set<String> trials = new HashSet<>();

  public SharedAppraisal(Rates rates, Exposure user) {
    this.rates = rates;
    this.user = user;
  }

  /** The candidates with their corrected scores, and with those on trial raised. */
  public Candidates applyTo(Candidates candidates, Options options, long now) {
    if (!Appraisal.isNeeded(rates, user) || candidates.size() == 0) {
      return candidates;
    }
    Appraisal appraisal = new Appraisal(rates, user, List.of(), candidates, options, now);
    double[] before = Boosts.multipliable(candidates);
    appraisal.calibrate(
        Boosts.weakest(before, options.size()), candidates.overview().anyHasScore());
    double[] scores = new double[before.length];
    Arrays.setAll(scores, item -> appraisal.relevance(item, before[item]));
    int[] members = Top.of(scores, options.size());
    BitSet taken = Elements.setOf(members);
    IntStream others =
        IntStream.concat(
                rates.worthATrial().stream().mapToInt(candidates::find),
                Arrays.stream(Top.of(scores, RUNNERS_UP_FOR_EACH_PLACE * options.size())))
            .distinct()
            .filter(item -> item >= 0 && !taken.get(item));
    // Where an item has no score of its own, its score is its recent users.
    IntToDoubleFunction suitability =
        item ->
            appraisal.isUnproven(
                    item, Double.isNaN(candidates.score(item)) ? 0 : candidates.score(item))
                ? 1
                : appraisal.suitability(item, before[item]);
    trials.clear();
    for (int trial : appraisal.trials(members, others, suitability)) {
      scores[trial] = scores[Appraisal.peerOfTrials(members)];
      trials.add(candidates.get(trial).id());
    }
    return candidates.rankedBy(scores);
  }

  /** For a shortlist, whose scores have been corrected already. */
  public Candidates vouchFor(Candidates shortlist) {
    return rates.isEmpty()
        ? shortlist
        : shortlist.rankedBy(
            IntStream.range(0, shortlist.size()).mapToDouble(shortlist::score).toArray());
  }

  /** The same solution, with a reason for each member that is on trial. */
  public Solution explain(Solution solution, Options options) {
    return trials.isEmpty() ? solution : marked(solution, trials::contains, options);
  }

  /** The same for a shared set that was chosen in another way. */
  public static Solution marked(Solution solution, Predicate<String> onTrial, Options options) {
    return solution.explained(
        solution.picks().stream()
            .<@Nullable Because>map(
                pick ->
                    onTrial.test(pick.id()) && !options.pins().contains(pick.id())
                        ? Because.EXPLORE
                        : null)
            .toList());
  }
}
