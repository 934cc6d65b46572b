package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Query;
import java.util.List;

/** What the ranker is given for a query: each source's evidence, and the candidates of them all. */
@Internal
public record Retrieved(List<Evidence> evidence, int[] candidates) {
  /** For a shortlist of the usual length. */
  public static Retrieved of(Retrieval retrieval, Query query) {
    List<Evidence> evidence = retrieval.evidence(query);
    return new Retrieved(evidence, retrieval.candidates(query, evidence, Retrieval.SHORTLIST));
  }
}
