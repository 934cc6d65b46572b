package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Overview;
import io.medley.solvers.objective.Balanced;
import io.medley.solvers.objective.Blanks;
import io.medley.solvers.objective.Choice;
import io.medley.solvers.objective.Dial;
import io.medley.solvers.objective.FacilityLocation;
import io.medley.solvers.objective.GraphCut;
import io.medley.solvers.objective.LabelCoverage;
import io.medley.solvers.objective.LogDet;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.objective.Refinable;
import io.medley.solvers.objective.Supplied;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the objective of a selection.
 *
 * @param own makes the user's own objective; null for the one that the options name
 * @param userLabels for one user's shortlist, the proportions of labels in their history; else null
 * @param learned whether that shortlist's vectors were learned from feedback
 */
@Internal
public record Objectives(
    @Nullable Function<List<CatalogItem>, Objective> own,
    @Nullable Map<String, Double> userLabels,
    boolean learned) {
  boolean isPersonal() {
    return userLabels != null;
  }

  Refinable build(Options options, Candidates candidates, AllowedSets allowed) {
    if (own != null) {
      return supplied(own.apply(candidates.asItems()), candidates);
    }
    int rank = allowed.quotas().rank();
    Dial dial = new Dial(options.diversity(), isPersonal(), learned);
    Choice choice = new Choice(candidates, allowed.quotas(), allowed.pins(), dial);
    return switch (options.objective()) {
      case BALANCED -> Balanced.of(choice);
      case GRAPH_CUT -> GraphCut.of(candidates, rank);
      case FACILITY_LOCATION -> new FacilityLocation(candidates);
      case LOG_DET -> LogDet.of(choice);
      case LABEL_COVERAGE -> LabelCoverage.of(choice, userLabels == null ? Map.of() : userLabels);
    };
  }

  /** The warnings hold no counts, since a feed publishes whenever its warnings change. */
  List<String> warnings(Options options, Candidates candidates) {
    if (own != null) {
      return List.of();
    }
    return switch (options.objective()) {
      case BALANCED, LOG_DET -> blankVectorWarning(options, candidates);
      case LABEL_COVERAGE ->
          candidates.size() > 0
                  && IntStream.range(0, candidates.size())
                      .allMatch(e -> candidates.get(e).labels().names().isEmpty())
              ? List.of("no candidate has a label, so label-coverage goes by relevance alone")
              : List.of();
      case GRAPH_CUT, FACILITY_LOCATION -> List.of();
    };
  }

  /** Medley's own vectors are blank only while nothing is known of an item, which is no mistake. */
  private List<String> blankVectorWarning(Options options, Candidates candidates) {
    Overview items = candidates.overview();
    if (learned || items.learnedVectors() || items.embeddedVectors()) {
      return List.of();
    }
    return Blanks.among(candidates, options.diversity()).stream()
        .limit(1)
        .mapToObj(blank -> candidates.get(blank).id())
        .map(
            id ->
                "items with blank vectors (all zeros), such as '"
                    + id
                    + "', only fill places that are left over")
        .toList();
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
