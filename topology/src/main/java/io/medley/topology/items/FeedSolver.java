package io.medley.topology.items;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.outcome.Rates;
import java.time.Instant;
import java.util.List;

/** One selection for a feed. It runs on a solver thread, and stops when that is interrupted. */
@Internal
public interface FeedSolver {
  FeedSolver LENIENT =
      (snapshot, rates, options, previous, at) ->
          Selector.of(snapshot)
              .options(options)
              .previous(previous)
              .at(at)
              .appraisedBy(rates, Exposure.NONE)
              .lenient()
              .select();

  Solution solve(
      Snapshot snapshot, Rates rates, Options options, List<String> previous, Instant at);
}
