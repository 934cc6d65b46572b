package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.constraint.QuotaTable;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.objective.Refinable;
import io.medley.solvers.refinement.Refiner.Effort;
import java.util.ArrayList;
import java.util.List;

/**
 * Options applied to a snapshot: what is to be maximised, over which sets.
 *
 * @param warnings the controls that had to be eased, and what is amiss with the items
 * @param someHeldBack whether items may have been left out that a later page can show
 * @param personal whether the candidates are one user's shortlist
 */
@Internal
public record SelectionTask(
    Options options,
    Candidates candidates,
    Refinable objective,
    AllowedSets allowed,
    List<String> warnings,
    boolean someHeldBack,
    boolean personal) {

  public static SelectionTask of(
      Snapshot snapshot,
      Options options,
      CandidateSource source,
      Objectives objectives,
      Paging paging,
      boolean lenient) {
    Candidates all = Candidates.all(snapshot, options.similarity());
    Candidates remaining = paging.remaining(all, source.among(all, options), options);
    ControlCheck controls = new ControlCheck(options, all, remaining, source.now(), lenient);
    Candidates candidates = controls.candidates();
    AllowedSets allowed = controls.allowed(quotas(candidates, options));
    Refinable objective = objectives.build(options, candidates, allowed);
    List<String> warnings = new ArrayList<>(controls.warnings());
    warnings.addAll(objectives.warnings(options, candidates));
    return new SelectionTask(
        options,
        candidates,
        objective,
        allowed,
        List.copyOf(warnings),
        paging.withoutRepeats(),
        objectives.isPersonal());
  }

  public Problem problem() {
    return new Problem(objective, allowed.quotas(), candidates::hash);
  }

  /** Personal sets are many, and their relevances are estimates, so they are refined briskly. */
  Effort effort() {
    if (!options.refine()) {
      return Effort.NONE;
    }
    return personal ? Effort.BRISK : Effort.FULL;
  }

  boolean exact() {
    return candidates.audienceSize() == candidates.catalogSize();
  }

  private static Quotas quotas(Candidates candidates, Options options) {
    Quotas quotas =
        new QuotaTable(options.limits(), options.floors(), options.size())
            .build(
                candidates.size(),
                candidates.labelSetIndexes(),
                candidates::labelSet,
                element -> candidates.get(element).labels().distinct());
    if (candidates.overview().anyGrouped()) {
      quotas = quotas.withOneOfEach(element -> candidates.get(element).group());
    }
    Double maxSimilarity = options.maxSimilarity();
    if (maxSimilarity != null && maxSimilarity < 1) {
      quotas = quotas.withConflicts(new TooSimilar(candidates.space(), maxSimilarity));
    }
    Double budget = options.budget();
    return budget == null
        ? quotas
        : quotas.withBudget(budget, element -> candidates.get(element).cost());
  }
}
