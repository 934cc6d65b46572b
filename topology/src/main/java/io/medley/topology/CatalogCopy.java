package io.medley.topology;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.topology.embedding.EmbeddedVectors;
import io.medley.topology.items.ShardStores;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.Plan;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredItem;
import io.medley.topology.store.StoredSettings;
import io.medley.topology.users.StoredUsers;
import io.medley.topology.users.UserContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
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
  private static final String SETTINGS = "settings";
  private static final String FEEDBACK = "feedback";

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
            ShardStores.ITEMS,
            List.of(catalog + "/"),
            ShardStores.FEEDS,
            List.of(catalog + "/"),
            ShardStores.LEARNING,
            List.of(
                PLAN + catalog,
                SETTINGS + "/" + catalog,
                FEEDBACK + "/" + catalog + "/",
                "embedding/" + catalog,
                "vector/" + catalog + "/"),
            UserContext.STORE,
            new StoredUsers(new PrefixedStore(scratch.store(), "")).prefixesOf(catalog));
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

  /** Hands over each item, with its patches applied. */
  public void forEachItem(BiConsumer<String, Item> reader) {
    shards()
        .forEach(
            shard ->
                itemsOn(shard).forEach((id, entry) -> reader.accept(id, StoredItem.read(entry))));
  }

  /** Whether the service makes vectors for the items. */
  public boolean embeds() {
    return shards().anyMatch(shard -> vectorsOn(shard).areMade());
  }

  /** Hands over each of those vectors. */
  public void forEachVector(Consumer<EmbeddedVectors.Embedded> reader) {
    shards()
        .filter(shard -> vectorsOn(shard).areMade())
        .forEach(
            shard ->
                itemsOn(shard)
                    .forEach(
                        (id, entry) ->
                            Optional.ofNullable(vectorsOn(shard).of(id)).ifPresent(reader)));
  }

  /** The settings in force, or the defaults. */
  public CatalogSettings settings() {
    return storedSettings().of(catalog);
  }

  /** The definitions in force, by name. */
  public Map<String, Feed> feeds() {
    Map<String, Feed> feeds = new TreeMap<>();
    of(ShardStores.FEEDS, owner())
        .in(catalog)
        .forEach((name, entry) -> feeds.put(name, ShardStores.feedIn(entry)));
    return feeds;
  }

  /** Each partition of users. */
  public List<StoredUsers> users() {
    return IntStream.range(0, partitions)
        .mapToObj(partition -> new StoredUsers(of(UserContext.STORE, partition)))
        .toList();
  }

  /** Whether the stores that were read have an item, a feed, settings or feedback of it. */
  public boolean holdsAnything() {
    return storedSettings().has(catalog)
        || !feeds().isEmpty()
        || shards().anyMatch(shard -> itemsOn(shard).keyFrom("") != null)
        || of(ShardStores.LEARNING, owner()).in(FEEDBACK).in(catalog).keyFrom("") != null;
  }

  private StoredSettings storedSettings() {
    return new StoredSettings(of(ShardStores.LEARNING, owner()).in(SETTINGS));
  }

  private EmbeddedVectors vectorsOn(int shard) {
    return new EmbeddedVectors(catalog, of(ShardStores.LEARNING, partitionOf(shard)));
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
