package io.medley.solvers;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Excerpt;
import io.medley.solvers.selection.Shortlists;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Makes the results of your own search or model varied, with no catalogue to fill and keep.
 *
 * <pre>{@code
 * Solution page = Reranker.rerank(results, Options.builder().size(10).limit("*", 3).build());
 * }</pre>
 *
 * <p>It gives the set that the service's {@code /api/select} does. A short list gets a {@link
 * Selector}'s set. From a long one a shortlist is retrieved first, and chosen from as a user's is.
 */
public final class Reranker {
  private Reranker() {}

  /**
   * Chooses a set from these items. Controls that they cannot meet become warnings. Unless the
   * solution is {@linkplain Solution#exact exact}, its figures describe a shortlist.
   *
   * @param items each with a score, on any scale, and all with the same number of features
   * @throws InvalidValueException if they are not, or if an id comes twice
   */
  public static Solution rerank(List<CatalogItem> items, Options options) {
    List<CatalogItem> copy = List.copyOf(items);
    check(copy);
    return select(copy, options, () -> Selector.of(Catalog.of(copy)).lenient());
  }

  /**
   * Chooses from a list of items that go together, which need no scores.
   *
   * @param whole gives a selector of them all, for when no shortlist serves
   */
  @Internal
  public static Solution select(
      List<CatalogItem> items, Options options, Supplier<Selector> whole) {
    Solution found =
        Shortlists.select(
            items,
            options,
            some ->
                Selector.of(Excerpt.of(some))
                    .options(options)
                    .forUser(Map.of(), false)
                    .lenient()
                    .select());
    return found == null
        ? whole.get().options(options).select()
        : found.fromShortlistOf(items.size());
  }

  private static void check(List<CatalogItem> items) {
    int[] places = new int[4 * Integer.highestOneBit(items.size())];
    for (int place = 0; place < items.size(); place++) {
      CatalogItem item = items.get(place);
      int dimension = items.get(0).features().length;
      if (item.score() == null) {
        throw InvalidValueException.missing("score", "item '" + item.id() + "' has no score");
      } else if (item.features().length != dimension) {
        throw conflict(
            "features",
            "item '%s' has %s features, but the first has %s"
                .formatted(item.id(), item.features().length, dimension));
      } else if (repeatsAnId(items, place, places)) {
        throw conflict("id", "the id '" + item.id() + "' comes twice");
      }
    }
  }

  /**
   * Looks an item's id up among the earlier ones, and adds it. A hash set would take longer to fill
   * than the selection takes.
   *
   * @param places a hash table of places in the list, counted from 1
   */
  private static boolean repeatsAnId(List<CatalogItem> items, int place, int[] places) {
    String id = items.get(place).id();
    int at = (id.hashCode() * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(places.length - 1);
    for (; places[at] != 0; at = (at + 1) & (places.length - 1)) {
      if (items.get(places[at] - 1).id().equals(id)) {
        return true;
      }
    }
    places[at] = place + 1;
    return false;
  }

  private static InvalidValueException conflict(String field, String message) {
    return new InvalidValueException(field, InvalidValueException.Kind.CONFLICT, message);
  }
}
