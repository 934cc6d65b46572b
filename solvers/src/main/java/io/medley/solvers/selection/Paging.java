package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.objective.EarlierPages;
import java.util.List;
import java.util.Objects;

/**
 * What earlier pages mean for this one.
 *
 * @param shown the ids of their items, oldest first
 * @param withoutRepeats whether near-duplicates of those are left out too
 */
@Internal
public record Paging(List<String> shown, boolean withoutRepeats) {
  /** These candidates of all, less relevant where they resemble what has been shown. */
  Candidates remaining(Candidates all, Candidates candidates, Options options) {
    if (shown.isEmpty() || candidates.size() == 0) {
      return candidates;
    }
    int[] recent =
        shown
            .subList(Math.max(0, shown.size() - Selector.SHOWN_ITEMS_COMPARED), shown.size())
            .stream()
            .mapToInt(all::find)
            .filter(item -> item >= 0)
            .toArray();
    if (recent.length == 0) {
      return candidates;
    }
    EarlierPages earlier = new EarlierPages(candidates, all.space().restrictedTo(recent));
    double most = Objects.requireNonNullElse(options.maxSimilarity(), 1.0);
    return earlier.remaining(
        options.diversity(),
        withoutRepeats ? Math.min(most, earlier.repeatSimilarity()) : most,
        element -> options.pins().contains(candidates.get(element).id()));
  }
}
