package io.medley.server.routes;

import io.medley.schemas.Reason;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.published.Published;
import io.medley.server.published.SelectionKey;
import io.medley.solvers.Because;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Attributes;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.selection.StillValid;
import io.medley.topology.FeedVariants;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.view.CatalogView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Holds a user's stored set against the catalogue's view as it is read. With many idle users, a new
 * set for each takes minutes; until then, readers get the old one without what must not be shown,
 * and with current attributes.
 */
final class StoredSetCheck {
  private StoredSetCheck() {}

  /** The user's set as it may be shown now; null if they have none, or nothing is left of it. */
  static @Nullable Published current(Backend here, SelectionKey key) {
    Published set = here.published().store().get(key);
    CatalogView view = set == null ? null : here.catalogs().view(key.catalog());
    FeedVariants options =
        view != null && view.isWhole() ? view.stored().options(key.feed()) : null;
    if (set == null || view == null || options == null) {
      return set;
    }
    return checked(set, options.of(Objects.requireNonNull(key.user())), view.stored()::catalogItem);
  }

  static @Nullable Published checked(
      Published set, Options options, Function<String, @Nullable CatalogItem> items) {
    StillValid check = new StillValid(options, items);
    Set<String> outdated = new HashSet<>(check.outdated(picks(set, items)));
    outdated.addAll(
        check.overBudget(set.members().stream().filter(id -> !outdated.contains(id)).toList()));
    Published allowed = outdated.isEmpty() ? set : without(outdated, set);
    return allowed == null || options.fields().isEmpty()
        ? allowed
        : withCurrentFields(allowed, options, items);
  }

  private static Published withCurrentFields(
      Published set, Options options, Function<String, @Nullable CatalogItem> items) {
    Selection selection = RecordJson.read(set.json(), Selection.class);
    if (new StillValid(options, items).carriesCurrentFields(PublishRules.picks(selection))) {
      return set;
    }
    for (SelectedItem member : selection.getItems()) {
      CatalogItem item = items.apply(member.getId());
      if (item != null) {
        member.setAttributes(Attributes.plain(options.fieldsOf(item.attributes())));
      }
    }
    return Published.of(selection, set.at());
  }

  /** With the labels that the members have now: a new label alone is no reason to hide one. */
  private static List<Solution.Pick> picks(
      Published set, Function<String, @Nullable CatalogItem> items) {
    List<Solution.Pick> picks = new ArrayList<>();
    for (String id : set.members()) {
      CatalogItem item = items.apply(id);
      Because allReasons = picks.isEmpty() ? new Because("", set.namedInReasons()) : null;
      picks.add(new Solution.Pick(id, item == null ? List.of() : item.labels(), 0, allReasons));
    }
    return picks;
  }

  private static @Nullable Published without(Set<String> outdated, Published set) {
    Selection selection = RecordJson.read(set.json(), Selection.class);
    List<SelectedItem> rest =
        selection.getItems().stream().filter(item -> !outdated.contains(item.getId())).toList();
    for (SelectedItem item : rest) {
      Reason reason = item.getBecause();
      if (reason != null) {
        reason.setItems(reason.getItems().stream().filter(id -> !outdated.contains(id)).toList());
      }
    }
    if (rest.size() < selection.getItems().size()) {
      selection.setShortfall(
          "items that may no longer be shown were left out; a new set is on its way");
    }
    selection.setItems(rest);
    return rest.isEmpty() ? null : Published.of(selection, set.at());
  }
}
