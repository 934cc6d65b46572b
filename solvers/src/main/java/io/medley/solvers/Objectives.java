package io.medley.solvers;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Balanced;
import io.medley.solvers.objective.FacilityLocation;
import io.medley.solvers.objective.GraphCut;
import io.medley.solvers.objective.LogDet;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.objective.Refinable;
import io.medley.solvers.objective.Supplied;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds the objective of a selection.
 *
 * @param own makes the user's own objective; null for the one that the options name
 */
record Objectives(@Nullable Function<List<CatalogItem>, Objective> own) {
  Refinable build(Options options, Candidates candidates, AllowedSets allowed) {
    if (own != null) {
      return supplied(own.apply(candidates.asItems()), candidates);
    }
    int rank = allowed.quotas().rank();
    return switch (options.objective()) {
      case BALANCED -> Balanced.of(candidates, rank, options.diversity());
      case GRAPH_CUT -> GraphCut.of(candidates, rank);
      case FACILITY_LOCATION -> new FacilityLocation(candidates);
      case LOG_DET -> LogDet.of(candidates, rank, options.diversity());
    };
  }

  private static Refinable supplied(Objective function, Candidates candidates) {
    if (function.size() != candidates.size()) {
      throw InvalidValueException.outOfRange(
          OptionKeys.OBJECTIVE.name(),
          "the objective has %s elements, but it was given %s candidates"
              .formatted(function.size(), candidates.size()));
    }
    return new Supplied(function);
  }
}
