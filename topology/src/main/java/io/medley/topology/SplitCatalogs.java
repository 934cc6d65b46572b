package io.medley.topology;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.solvers.Internal;
import io.medley.topology.items.ShardStores;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.Plan;
import io.medley.topology.shard.RunningShards;
import io.medley.topology.shard.ShardView;
import io.medley.topology.split.SplitCatalog;
import io.medley.topology.store.StorePages;
import io.medley.topology.store.StoredItem;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyQueryMetadata;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads split catalogues, from any thread. A method that names a shard reads that shard, and the
 * others ask the owner; one that is not running here throws {@link InvalidStateStoreException}.
 */
@Internal
public final class SplitCatalogs {
  private final int partitions;
  private final Map<Integer, ShardView> shards;

  SplitCatalogs(int partitions, RunningShards running) {
    this.partitions = partitions;
    this.shards = running.byPartition();
  }

  /** The instance that runs one of a catalogue's shards; null while that is not known. */
  public @Nullable HostInfo hostOfShard(KafkaStreams streams, String catalog, int shard) {
    return host(streams, ShardStores.ITEMS, Placement.partitionOf(catalog, shard, partitions));
  }

  /** The catalogue's plan; null if it has never been split. */
  public @Nullable Plan plan(String catalog) {
    return view(catalog, 0).find(catalog) instanceof SplitCatalog split ? split.plan() : null;
  }

  /** Whether every item is on its shard, as in any catalogue that is not split. */
  public boolean isSettled(String catalog) {
    return ask(catalog, SplitCatalog::isSettled, true);
  }

  /** Whether the catalogue's size counts every shard. */
  public boolean hasHeardFromAll(String catalog) {
    return ask(catalog, SplitCatalog::hasHeardFromAll, true);
  }

  public boolean runsHere(String catalog, int shard) {
    return shards.containsKey(Placement.partitionOf(catalog, shard, partitions));
  }

  public @Nullable Item itemOn(int shard, Key key) {
    return view(key.catalog(), shard).item(key);
  }

  public List<String> missingOn(int shard, String catalog, List<String> ids) {
    return view(catalog, shard).missing(catalog, ids);
  }

  /** One shard's part of {@link Catalogs#items}. */
  public ItemPage itemsOn(int shard, String catalog, String after, int limit, long bytes) {
    ReadOnlyKeyValueStore<String, byte[]> store = view(catalog, shard).items;
    Map<String, Item> items =
        StorePages.read(store, catalog + "/", after, limit, bytes, StoredItem::read);
    String last = items.keySet().stream().reduce((earlier, later) -> later).orElse(null);
    return new ItemPage(
        items,
        last != null
            && !StorePages.read(store, catalog + "/", last, 1, 1, entry -> entry).isEmpty());
  }

  /** Asks the shards for their offers for feeds that are tried out; true once all have come. */
  public boolean hasOffersFor(String catalog, List<Feed> previews) {
    return ask(catalog, split -> split.hasOffersFor(previews), true);
  }

  /** The ids that such a feed may choose beside the audience; null if it may choose any. */
  public @Nullable Set<String> offeredFor(String catalog, Feed preview) {
    return ask(
            catalog,
            split -> Optional.ofNullable(split.offeredFor(preview)),
            Optional.<Set<String>>empty())
        .orElse(null);
  }

  /** The title and the URL of an item in {@link Catalogs#snapshot}; empty if it has since left. */
  public Item shown(Key key) {
    return ask(
        key.catalog(),
        split -> split.feedItems().item(key.name()),
        Records.withDefaults(Item.class));
  }

  /** Has every instance keep a view of the catalogue for another day, to answer requests. */
  public void expectRequests(String catalog) {
    if (view(catalog, 0).find(catalog) instanceof SplitCatalog split) {
      split.expectRequests();
    }
  }

  /** The plan, or null; it throws while an item could be on any shard, or on none. */
  @Nullable Plan settledPlan(String catalog) {
    Plan plan = plan(catalog);
    if (plan != null && !isSettled(catalog)) {
      throw new InvalidStateStoreException("the catalogue's items are moving between shards");
    }
    return plan;
  }

  private <T> T ask(String catalog, Function<SplitCatalog, T> question, T ifWhole) {
    ShardView owner = view(catalog, 0);
    return owner.find(catalog) instanceof SplitCatalog split
        ? owner.read(all -> question.apply(split))
        : ifWhole;
  }

  ShardView view(String catalog, int shard) {
    ShardView view = shards.get(Placement.partitionOf(catalog, shard, partitions));
    if (view == null) {
      throw new InvalidStateStoreException("the catalogue's shard is not running here");
    }
    return view;
  }

  @SuppressWarnings("deprecation") // The one abstract method of StreamPartitioner is deprecated.
  static @Nullable HostInfo host(KafkaStreams streams, String store, int partition) {
    StreamPartitioner<String, Object> fixed =
        (topic, key, value, count) -> Optional.of(Set.of(partition));
    return activeHost(streams.queryMetadataForKey(store, "", fixed));
  }

  static @Nullable HostInfo activeHost(@Nullable KeyQueryMetadata found) {
    return found == null || found.activeHost().port() < 0 ? null : found.activeHost();
  }
}
