package io.medley.topology.users;

import io.medley.schemas.Item;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.selection.StillValid;
import io.medley.topology.Conversions;
import io.medley.topology.view.ItemChange;
import io.medley.topology.view.ItemChange.Aspect;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds personal sets against a catalogue's view, which changes while they are chosen and shown.
 */
record SetValidity(PersonalCatalog catalog) {
  /** Whether the sets that show the changed item must be chosen again. */
  boolean isAffectedBy(ItemChange change, Options options, long now) {
    if (change.is(Aspect.ARRIVED)
        || change.is(Aspect.LISTING)
        || (change.is(Aspect.VECTOR) && options.maxSimilarity() != null)
        || (change.is(Aspect.ATTRIBUTES)
            && (!options.fields().isEmpty() || options.dependsOnTime()))) {
      return true;
    }
    CatalogItem item =
        options.filter().conditions().isEmpty() ? null : catalog.stored().catalogItem(change.id());
    return item != null && !againstStore(options, now).allows(item);
  }

  /** The stored record of each member, by id; null if one of them has left. */
  @Nullable Map<String, Item> membersOf(Solution solution) {
    Map<String, Item> members = new HashMap<>();
    solution.ids().forEach(id -> members.computeIfAbsent(id, catalog.stored()::item));
    return members.size() == solution.ids().size() ? members : null;
  }

  /** Whether the solution may be published with these records of its members. */
  boolean holds(Solution solution, Map<String, Item> members, Options options, long now) {
    return catalog.read(
        items -> {
          StillValid current =
              new StillValid(
                  options,
                  id -> asPublished(items.get(id), members.get(id)),
                  Instant.ofEpochMilli(now));
          return current.holds(solution.picks()) && current.carriesCurrentFields(solution.picks());
        });
  }

  /** Whether the user has met a member, and may not be shown it again yet. */
  boolean showsMetItem(Solution solution, String user, Options options) {
    return solution.ids().stream().anyMatch(catalog.history(user)::holds)
        && solution.ids().stream().anyMatch(catalog.profile(user, options)::blocks);
  }

  /** When time alone may next make the solution fail a rule; see {@link StillValid#nextChange}. */
  long nextLapse(Solution solution, Options options, long now) {
    return againstStore(options, now).nextChange(solution.picks());
  }

  private StillValid againstStore(Options options, long now) {
    return new StillValid(options, catalog.stored()::catalogItem, Instant.ofEpochMilli(now));
  }

  /**
   * A member is judged by the record that is published with it, which may be another version than
   * the heap's, since the view changes meanwhile.
   */
  private static @Nullable CatalogItem asPublished(
      @Nullable CatalogItem inHeap, @Nullable Item member) {
    return inHeap == null || member == null
        ? inHeap
        : Conversions.catalogItem(inHeap.id(), member).withFeatures(inHeap.features());
  }
}
