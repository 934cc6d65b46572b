package io.medley.solvers.personal.rank;

import io.medley.solvers.catalog.Results;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Retrieves one query's candidates. The sources know nothing of boosts and groups, so they are
 * asked again: for the items that a boost favours, and while a few groups crowd out the rest.
 *
 * @param length that of the shortlist
 */
record Gathering(Retrieval retrieval, Query query, List<Evidence> evidence, int length) {
  private static final int MOST_RETRIEVALS_FOR_GROUPS = 4;

  /** One in so many of a shortlist's length is retrieved by its boost alone. */
  private static final int MOST_BOOSTED_SHARE = 4;

  /** In rising order. */
  int[] candidates(@Nullable Results boosts) {
    int[] found = retrieval.candidates(query, evidence, length);
    if (boosts != null) {
      Query favoured = query.without(boosts.belowUpperTier());
      int[] mostBoosted =
          Arrays.stream(favoured.best(boosts, length / MOST_BOOSTED_SHARE))
              .filter(item -> retrieval.qualifies(evidence, item))
              .toArray();
      found = Elements.merged(Elements.merged(found, mostBoosted), retrieve(favoured));
    }
    return query.items().numbers().overview().anyGrouped() ? withMoreGroups(found) : found;
  }

  private int[] withMoreGroups(int[] first) {
    ItemIndex items = query.items();
    int[] found = first;
    for (int round = 0; round < MOST_RETRIEVALS_FOR_GROUPS; round++) {
      int different = items.firstOfEachGroup(found).length;
      if (different == found.length || 2 * different >= length) {
        break;
      }
      int[] more = retrieve(query.without(items.withSiblings(Elements.setOf(found))));
      if (more.length == 0) {
        break;
      }
      found = Elements.merged(found, more);
    }
    return found;
  }

  private int[] retrieve(Query narrower) {
    return retrieval.candidates(narrower, retrieval.evidence(narrower), length);
  }
}
