package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.ItemFunction;
import io.medley.solvers.objective.Boosts;
import io.medley.solvers.objective.SharedAppraisal;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.rule.SharedOrder;
import java.util.Arrays;

/**
 * How a selection gets its candidates from a snapshot: it filters the items, and gives them the
 * relevance that the options ask for.
 *
 * @param now the time that rules are judged at, in milliseconds since 1970
 * @param retrieved whether the items are a shortlist that was retrieved and ranked under the
 *     options
 */
@Internal
public record CandidateSource(long now, boolean retrieved, SharedAppraisal appraisal) {
  /** One that knows of no impressions. */
  public CandidateSource(long now, boolean retrieved) {
    this(now, retrieved, new SharedAppraisal(Rates.NONE, Exposure.NONE));
  }

  Candidates among(Candidates all, Options options) {
    Candidates allowed = options.candidateFilter().applyTo(all, now, retrieved, options.pins());
    Candidates ranked = retrieved ? appraisal.vouchFor(allowed) : ranked(allowed, options);
    ItemFunction boost = options.boost();
    return boost == null
        ? ranked
        : Boosts.applyTo(ranked, ranked.values(boost, now), options.size());
  }

  private Candidates ranked(Candidates allowed, Options options) {
    if (options.rankBy().lack() != null) {
      return allowed.at(
          options.pins().stream()
              .mapToInt(allowed::find)
              .filter(pin -> pin >= 0)
              .sorted()
              .toArray());
    }
    SharedOrder order =
        SharedOrder.of(options.rankByWithoutTaste(), options.halfLife(), allowed.overview());
    if (order == null) {
      return appraisal.applyTo(allowed, options, now);
    }
    double[] keys = allowed.values(order, now);
    return allowed.rankedBy(
        Arrays.stream(keys)
            .map(
                order.goesByPlace()
                    ? SharedOrder.byPlaceAmong(keys)
                    : key -> Double.isFinite(key) ? key : Double.NaN)
            .toArray());
  }
}
