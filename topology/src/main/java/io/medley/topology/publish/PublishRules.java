package io.medley.topology.publish;

import io.medley.schemas.Reason;
import io.medley.schemas.Records;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.similarity.Space;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rules on whether a result may be published, and whether it needs to be. */
@Internal
public final class PublishRules {
  private record Shown(String id, String title, List<String> labels, @Nullable String url) {}

  private PublishRules() {}

  public static List<String> ids(@Nullable Selection selection) {
    return selection == null
        ? List.of()
        : selection.getItems().stream().map(SelectedItem::getId).toList();
  }

  /** Whether a solution for an earlier snapshot meets its limits in the catalogue as it is now. */
  public static boolean stillHolds(Solution solution, Options options, Catalog items) {
    double cost = 0;
    for (Solution.Pick pick : solution.picks()) {
      CatalogItem item = items.get(pick.id());
      if (item == null || !Set.copyOf(item.labels()).equals(Set.copyOf(pick.labels()))) {
        return false;
      }
      cost += item.cost();
    }
    // Pins may be over the budget to begin with, and the solver adds costs in another order.
    Double budget = options.budget();
    return (budget == null || cost <= Math.max(budget, solution.cost()) * (1 + 1e-9))
        && farEnoughApart(solution.ids(), options, items);
  }

  private static boolean farEnoughApart(List<String> ids, Options options, Catalog items) {
    Double most = options.maxSimilarity();
    if (most == null) {
      return true;
    }
    Catalog members = new Catalog();
    ids.forEach(id -> members.put(Objects.requireNonNull(items.get(id))));
    Space space = Candidates.all(members.snapshot(), options.similarity()).space();
    return space.maxSimilarity(Elements.all(space.size())) <= most;
  }

  /**
   * Whether consumers would see a change. Gains and totals move with every update and do not count,
   * and under a stability rule neither do the order and the reasons.
   */
  public static boolean differ(@Nullable Selection last, Selection next, Options options) {
    boolean stable = options.isStable();
    if (last == null || !last.getWarnings().equals(next.getWarnings())) {
      return true;
    }
    return stable
        ? !Set.copyOf(shown(last)).equals(Set.copyOf(shown(next)))
        : !shown(last).equals(shown(next)) || !reasons(last).equals(reasons(next));
  }

  /** The last set less the items that have left, for a feed that fails; null if none has left. */
  public static @Nullable Selection withoutDeparted(@Nullable Selection last, Catalog items) {
    if (last == null || ids(last).stream().allMatch(items::contains)) {
      return null;
    }
    Selection rest = Records.withDefaults(Selection.class);
    rest.setCatalog(last.getCatalog());
    rest.setFeed(last.getFeed());
    rest.setItems(last.getItems().stream().filter(item -> items.contains(item.getId())).toList());
    rest.setCatalogSize(items.size());
    rest.setShortfall("the selection failed, so items that left were not replaced");
    rest.setWarnings(List.of("this set was not measured; the dead letters say why"));
    return rest;
  }

  private static List<@Nullable Reason> reasons(Selection selection) {
    return selection.getItems().stream().<@Nullable Reason>map(SelectedItem::getBecause).toList();
  }

  private static List<Shown> shown(Selection selection) {
    return selection.getItems().stream()
        .map(item -> new Shown(item.getId(), item.getTitle(), item.getLabels(), item.getUrl()))
        .toList();
  }
}
