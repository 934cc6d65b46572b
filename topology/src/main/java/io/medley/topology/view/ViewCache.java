package io.medley.topology.view;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.medley.schemas.Item;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.topology.Conversions;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.ViewKey.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decoded items and neighbours of all of an instance's views. Any thread may use it. */
final class ViewCache implements MemoryBudget.Resizable {
  private static final int BYTES_OF_AN_ENTRY = 200;
  private static final int BYTES_OF_A_NEIGHBOUR = 16;

  /** Decoded text and attributes take about this many times their stored size. */
  private static final int GROWTH_OF_AN_ITEM = 4;

  /** A set looks up over a hundred of these, and a record's own two methods are slower. */
  private record Place(ViewEntries view, long generation, String id) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Place that
          && view.equals(that.view)
          && generation == that.generation
          && id.equals(that.id);
    }

    @Override
    public int hashCode() {
      return 31 * view.hashCode() + id.hashCode();
    }
  }

  /**
   * An item as sets show it and filters judge it: without features or description. Do not change
   * it.
   */
  record Shown(Item record, CatalogItem item, int storedBytes) {}

  private final Cache<Place, Neighbours> neighbours =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(0)
          .<Place, Neighbours>weigher(
              (place, some) -> BYTES_OF_AN_ENTRY + BYTES_OF_A_NEIGHBOUR * some.size())
          .build();
  private final Cache<Place, Shown> items =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(0)
          .<Place, Shown>weigher(
              (place, one) -> 2 * BYTES_OF_AN_ENTRY + GROWTH_OF_AN_ITEM * one.storedBytes())
          .build();

  ViewCache() {
    MemoryBudget.PROCESS.manage(this, MemoryBudget.Use.NEIGHBOURS, 1);
  }

  @Override
  public void resize(long bytes) {
    long forItems = bytes / 4;
    items.policy().eviction().orElseThrow().setMaximum(forItems);
    neighbours.policy().eviction().orElseThrow().setMaximum(bytes - forItems);
  }

  Neighbours neighbours(ViewEntries view, String id) {
    return neighbours.get(
        new Place(view, view.generationOfNeighbours(), id),
        unused -> {
          byte[] stored = view.get(Kind.NEIGHBOURS, id);
          return stored == null ? Neighbours.NONE : PairFormats.neighbours(stored);
        });
  }

  @Nullable Shown item(ViewEntries view, String id) {
    return items
        .asMap()
        .computeIfAbsent(new Place(view, view.generation(), id), unused -> read(view, id));
  }

  /** Call it after the entry has changed. It waits for a read that is under way. */
  void neighboursChanged(ViewEntries view, String id) {
    neighbours.invalidate(new Place(view, view.generationOfNeighbours(), id));
  }

  /** As {@link #neighboursChanged}. */
  void itemChanged(ViewEntries view, String id) {
    items.invalidate(new Place(view, view.generation(), id));
  }

  /** Lets go of all that is of a view that has ended. */
  void forget(ViewEntries view) {
    neighbours.asMap().keySet().removeIf(place -> place.view().equals(view));
    items.asMap().keySet().removeIf(place -> place.view().equals(view));
  }

  private static @Nullable Shown read(ViewEntries view, String id) {
    byte[] stored = view.get(Kind.ITEM, id);
    if (stored == null) {
      return null;
    }
    Item item = StoredFormat.ITEM.read(stored);
    int bytes = stored.length - Float.BYTES * item.getFeatures().size();
    bytes -= item.getDescription() == null ? 0 : item.getDescription().length();
    item.setFeatures(List.of());
    item.setDescription(null);
    return new Shown(item, Conversions.catalogItem(id, item), bytes);
  }
}
