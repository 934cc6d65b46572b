package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.ItemFunction;
import io.medley.solvers.objective.Boosts;

/**
 * How a selection gets its candidates from a snapshot: it filters the items, and gives them the
 * relevance that the options ask for.
 *
 * @param now the time that rules are judged at, in milliseconds since 1970
 * @param retrieved whether the items are a shortlist that was retrieved and ranked under the
 *     options
 */
@Internal
public record CandidateSource(long now, boolean retrieved) {
  Candidates among(Candidates all, Options options) {
    Candidates allowed = options.candidateFilter().applyTo(all, now, retrieved, options.pins());
    ItemFunction boost = options.boost();
    return boost == null
        ? allowed
        : Boosts.applyTo(allowed, allowed.values(boost, now), options.size());
  }
}
