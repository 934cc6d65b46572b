package io.medley.topology;

import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.topology.items.ShardStores;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.Plan;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredItem;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the service has stored of one catalogue, rebuilt outside it from the stores' changelogs. The
 * input topics will not do for that: they lack patches, expiries, vectors and old feedback.
 */
@Internal
public final class CatalogCopy {
  private static final String PLAN = "split/decided/";

  private final String catalog;
  private final int partitions;
  private final PrefixedStore copy;

  /** By store, how the catalogue's keys start. */
  private final Map<String, List<String>> prefixes;

  /** Empty as yet. It keeps its entries in the scratch store. */
  public CatalogCopy(String catalog, int partitions, PrefixedStore scratch) {
    this.catalog = catalog;
    this.partitions = partitions;
    copy = scratch;
    prefixes =
        Map.of(
            ShardStores.ITEMS, List.of(catalog + "/"),
            ShardStores.LEARNING, List.of(PLAN + catalog));
  }

  /** Takes the next record of one partition of a store's changelog, whichever catalogue's it is. */
  public void take(String store, int partition, String key, byte @Nullable [] value) {
    for (String prefix : prefixes.getOrDefault(store, List.of())) {
      if (key.startsWith(prefix)) {
        of(store, partition).put(key, value);
      }
    }
  }

  /** The partition of the catalogue's owner. */
  public int owner() {
    return partitionOf(0);
  }

  /** Where its items belong, by the owner's partition of {@link ShardStores#LEARNING}. */
  public Plan.Layout layout() {
    byte[] plan = of(ShardStores.LEARNING, owner()).get(PLAN + catalog);
    return plan == null ? new Plan.Layout(1, true, 0) : Plan.fromBytes(plan).layout();
  }

  /** Finds items by their ids, under the layout as it is now; it gives null for a missing one. */
  public Function<String, @Nullable Item> itemsById() {
    int shards = layout().shards();
    return id -> {
      byte[] entry = itemsOn(Placement.shardOf(id, shards)).get(id);
      return entry == null ? null : StoredItem.read(entry);
    };
  }

  /** Hands over the id of each item. */
  public void forEachId(Consumer<String> reader) {
    shards().forEach(shard -> itemsOn(shard).forEach((id, entry) -> reader.accept(id)));
  }

  private IntStream shards() {
    return IntStream.range(0, layout().shards());
  }

  private PrefixedStore itemsOn(int shard) {
    return of(ShardStores.ITEMS, partitionOf(shard)).in(catalog);
  }

  private int partitionOf(int shard) {
    return Placement.partitionOf(catalog, shard, partitions);
  }

  /**
   * Each partition is kept apart, since an item that moves is written on one and deleted on
   * another.
   */
  private PrefixedStore of(String store, int partition) {
    return copy.in(store).in(Integer.toString(partition));
  }
}
