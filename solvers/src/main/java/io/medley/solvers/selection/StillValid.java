package io.medley.solvers.selection;

import io.medley.solvers.Because;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Solution.Pick;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.similarity.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Holds a set that was chosen earlier against the items as they are now. It is the one such check,
 * for sets that are about to be published or returned, and for those that stand.
 *
 * @param now gives the item with an id, or null if it has left
 */
@Internal
public record StillValid(Options options, Function<String, @Nullable CatalogItem> now) {
  /** The solver adds the costs in another order. */
  private static final double ROUNDING = 1e-9;

  /** Whether the set may still be shown as it is. */
  public boolean holds(List<Pick> picks) {
    return outdated(picks).isEmpty() && keepsSetRules(picks);
  }

  /**
   * The items that may no longer be shown as they are: members that have left, have other labels or
   * fail the filter, and items in their reasons that fail it.
   */
  public List<String> outdated(List<Pick> picks) {
    List<String> ids = new ArrayList<>();
    boolean readsLabels = options.filter().readsLabels();
    for (Pick pick : picks) {
      CatalogItem item = now.apply(pick.id());
      if (item == null || !hasLabels(item, pick.labels()) || !passes(item)) {
        ids.add(pick.id());
      }
      Because because = pick.because();
      for (String id : because == null || !readsLabels ? List.<String>of() : because.items()) {
        CatalogItem named = now.apply(id);
        if (named != null && !passes(named)) {
          ids.add(id);
        }
      }
    }
    return ids;
  }

  /** Whether those of the members that are left keep the budget and the most similarity. */
  public boolean keepsSetRules(List<Pick> picks) {
    Double budget = options.budget();
    Double mostSimilarity = options.maxSimilarity();
    if (budget == null && mostSimilarity == null) {
      return true;
    }
    List<CatalogItem> members =
        picks.stream().map(pick -> now.apply(pick.id())).filter(Objects::nonNull).toList();
    return (budget == null
            || members.stream().mapToDouble(CatalogItem::cost).sum() <= budget * (1 + ROUNDING))
        && (mostSimilarity == null || closestPair(members) <= mostSimilarity);
  }

  private boolean passes(CatalogItem item) {
    return options.filter().allows(item.id(), item.labels());
  }

  private static boolean hasLabels(CatalogItem item, List<String> labels) {
    return item.labels().equals(labels) || Set.copyOf(item.labels()).equals(Set.copyOf(labels));
  }

  private double closestPair(List<CatalogItem> members) {
    Space space = Candidates.all(Catalog.of(members).snapshot(), options.similarity()).space();
    return space.maxSimilarity(Elements.all(space.size()));
  }
}
