package io.medley.topology;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.outcome.Outcomes;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.model.ModelReport;
import io.medley.topology.feeds.OwnedCatalog;
import io.medley.topology.items.ShardStores;
import io.medley.topology.learning.Histories;
import io.medley.topology.learning.LocalHistories;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.Plan;
import io.medley.topology.shard.RunningShards;
import io.medley.topology.shard.ShardView;
import io.medley.topology.split.SplitCatalog;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StorePages;
import io.medley.topology.users.StoredUsers;
import io.medley.topology.users.UserContext;
import io.medley.topology.view.CatalogRequests;
import io.medley.topology.view.CatalogRequests.Progress;
import io.medley.topology.view.CatalogView;
import io.medley.topology.view.LoadedView;
import io.medley.topology.view.SearchIndexes;
import io.medley.topology.view.Views;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * Reads the catalogues that this instance owns, from any thread. Reading one whose shard is not
 * running here throws {@link InvalidStateStoreException}.
 */
public final class Catalogs {
  /**
   * How large a catalogue is.
   *
   * @param embedding null unless it embeds items, or was asked to
   * @param model what has been learned from its feedback; null if nothing has
   */
  public record Size(
      String name,
      int items,
      int dimension,
      int feeds,
      @Nullable Embedding embedding,
      @Nullable ModelReport model) {
    /** That of a catalogue without feedback. */
    public Size(String name, int items, int dimension, int feeds, @Nullable Embedding embedding) {
      this(name, items, dimension, feeds, embedding, null);
    }

    /** That of a catalogue that embeds nothing. */
    public Size(String name, int items, int dimension, int feeds) {
      this(name, items, dimension, feeds, null);
    }
  }

  /**
   * How far a catalogue is with making vectors for its items.
   *
   * @param model the embedder in use, or null
   * @param waiting how many items are still owed a vector
   * @param problem why the embedder that was asked for is not the one in use, or null
   */
  public record Embedding(@Nullable String model, int waiting, @Nullable String problem) {}

  private final int partitions;
  private final Map<Integer, ShardView> shards;

  private final SplitCatalogs split;
  private final Views views;
  final SearchIndexes searchIndexes;
  private final LocalHistories histories;

  Catalogs(int partitions, RunningShards running, Views views) {
    this.split = new SplitCatalogs(partitions, running);
    this.views = views;
    this.searchIndexes = new SearchIndexes(this::source);
    views.whenOpened(state -> searchIndexes.keepIn(state.resolve("search")));
    this.histories = running.histories();
    this.shards = running.byPartition();
    this.partitions = partitions;
  }

  /** The {@code application.server} of the catalogue's owner; null while that is not known. */
  public static @Nullable HostInfo owner(KafkaStreams streams, String catalog) {
    return SplitCatalogs.activeHost(
        streams.queryMetadataForKey(ShardStores.ITEMS, catalog, new StringSerializer()));
  }

  /** Whether the catalogue's shard is running here. */
  public boolean owns(String catalog) {
    return shards.containsKey(partition(catalog));
  }

  /** The numbers of the shards that are running here. */
  public Set<Integer> shards() {
    return Set.copyOf(shards.keySet());
  }

  /** The catalogues here that have an item, a feed or settings. */
  public List<Size> sizes() {
    List<Size> sizes = new ArrayList<>();
    for (ShardView shard : shards.values()) {
      sizes.addAll(
          shard.read(
              all ->
                  all.entrySet().stream()
                      .filter(one -> one.getValue().exists())
                      .map(one -> sizeOf(one.getKey(), one.getValue()))
                      .toList()));
    }
    return sizes;
  }

  /** Whether the catalogue has an item, a feed or settings. */
  public boolean exists(String catalog) {
    return read(catalog, OwnedCatalog::exists, false);
  }

  /** Whether the catalogue {@link #exists}, or has feedback. */
  @Internal
  public boolean holdsAnything(String catalog) {
    return read(
        catalog,
        owned -> owned instanceof SplitCatalog parts ? parts.holdsAnything() : !owned.isEmpty(),
        false);
  }

  /** Throws what the catalogue would refuse these checked settings with. */
  @Internal
  public void requireUsable(String catalog, CatalogSettings settings) {
    shard(catalog).requireUsable(catalog, settings);
  }

  /** The settings that are in force, or the defaults. */
  public CatalogSettings settings(String catalog) {
    return shard(catalog).settings.of(catalog);
  }

  /** The catalogue's size, which is 0 for one that does not exist. */
  public Size size(String catalog) {
    return read(catalog, owned -> sizeOf(catalog, owned), new Size(catalog, 0, 0, 0));
  }

  /** The catalogue as its feeds see it now. Of a large split one, that is what its shards offer. */
  public Snapshot snapshot(String catalog) {
    return read(catalog, owned -> owned.feedItems().snapshot(), new Catalog().snapshot());
  }

  /** What only split catalogues have. */
  @Internal
  public SplitCatalogs split() {
    return split;
  }

  /**
   * What answers requests about the catalogue here; null if nothing does yet. On the owner of a
   * whole catalogue that is the shard itself, so that no second copy is needed in the heap.
   */
  @Internal
  public @Nullable CatalogRequests requests(String catalog) {
    CatalogRequests.Source source = source(catalog);
    return source == null ? null : new CatalogRequests(source, searchIndexes);
  }

  private CatalogRequests.@Nullable Source source(String catalog) {
    ShardView owner = shards.get(partition(catalog));
    CatalogRequests.Source whole = owner == null ? null : owner.source(catalog);
    CatalogView view = whole == null ? view(catalog) : null;
    LoadedView loaded = view == null ? null : view.loaded();
    return loaded == null ? whole : loaded;
  }

  /** This instance's view of the catalogue; null if it has never had one. */
  @Internal
  public @Nullable CatalogView view(String catalog) {
    return views.find(catalog);
  }

  /** The user's history and what they were shown; null unless their partition is running here. */
  @Internal
  public @Nullable History history(Key user) {
    StoredUsers local = usersBeside(user);
    return local == null
        ? null
        : local.history(user).having(local.timeline(user).exposure(user.name()));
  }

  /** The users of this user's partition; null unless it is running here. */
  @Internal
  public @Nullable StoredUsers usersBeside(Key user) {
    Histories local = histories.of(Placement.partitionOfUser(user, partitions));
    return local == null
        ? null
        : new StoredUsers(new PrefixedStore(local.entriesOf(user.catalog()).store(), ""));
  }

  /** The instance that keeps the user's history; null while that is not known. */
  @Internal
  public @Nullable HostInfo hostOf(KafkaStreams streams, Key user) {
    return SplitCatalogs.host(
        streams, UserContext.STORE, Placement.partitionOfUser(user, partitions));
  }

  /** The partitions that bring users their feedback, named as in {@link #routeTo}. */
  @Internal
  public List<TopicPartition> routesToUsers() {
    return routesOf(MedleyTopology.BY_USER).toList();
  }

  /** All partitions through which the service passes records on, named as in {@link #routeTo}. */
  @Internal
  public List<TopicPartition> allRoutes() {
    return Stream.of(MedleyTopology.BY_CATALOG, MedleyTopology.BY_USER, MedleyTopology.COPIES)
        .flatMap(this::routesOf)
        .toList();
  }

  private Stream<TopicPartition> routesOf(String shuffle) {
    return IntStream.range(0, partitions)
        .mapToObj(number -> new TopicPartition(shuffle + "-repartition", number));
  }

  /** How far the catalogue's reads have caught up. */
  @Internal
  public Progress progress(String catalog) {
    return read(catalog, OwnedCatalog::progress, Progress.NONE);
  }

  /** The partition that brings a catalogue its records; Streams puts its id before the name. */
  @Internal
  public TopicPartition routeTo(String catalog) {
    return new TopicPartition(MedleyTopology.BY_CATALOG + "-repartition", partition(catalog));
  }

  /** The item as it was sent, or null. In a split catalogue, its shard must be running here too. */
  public @Nullable Item item(Key key) {
    Plan plan = split.settledPlan(key.catalog());
    return split.itemOn(plan == null ? 0 : plan.shardOf(key.name()), key);
  }

  /** What has become of the feed's sets; null if there is no such feed. */
  @Internal
  public @Nullable Outcomes outcomes(Key feed) {
    return shard(feed.catalog()).outcomes(feed.catalog()).outcomes(feed.name());
  }

  /** The names of the catalogue's feeds that have had an impression. */
  @Internal
  public List<String> feedsWithOutcomes(String catalog) {
    return shard(catalog).outcomes(catalog).countedFeeds();
  }

  /** The definition that is in force, or null. */
  public @Nullable Feed feed(Key key) {
    return shard(key.catalog()).feed(key);
  }

  /**
   * The items whose ids follow {@code after}, in the order of their UTF-8 bytes. It stops at {@code
   * limit} items, or with the one that takes them past {@code bytes}. All shards of a split
   * catalogue must be running here.
   */
  public Map<String, Item> items(String catalog, String after, int limit, long bytes) {
    Plan plan = split.settledPlan(catalog);
    return ItemPage.merge(
            IntStream.range(0, plan == null ? 1 : plan.shards())
                .mapToObj(shard -> split.itemsOn(shard, catalog, after, limit, bytes))
                .toList(),
            limit)
        .items();
  }

  /** The feeds whose names follow {@code after}, as {@link #items} gives items. */
  public Map<String, Feed> feeds(String catalog, String after, int limit, long bytes) {
    return StorePages.read(
        shard(catalog).feeds, catalog + "/", after, limit, bytes, ShardStores::feedIn);
  }

  private static Size sizeOf(String name, OwnedCatalog catalog) {
    OwnedCatalog.Summary now = catalog.summary();
    Embedding embedding =
        now.model() == null && now.problem() == null
            ? null
            : new Embedding(now.model(), now.waiting(), now.problem());
    return new Size(name, now.items(), now.dimension(), now.feeds(), embedding, now.learned());
  }

  private <T> T read(String catalog, Function<OwnedCatalog, T> reader, T otherwise) {
    return shard(catalog)
        .read(
            all -> {
              OwnedCatalog owned = all.get(catalog);
              return owned == null ? otherwise : reader.apply(owned);
            });
  }

  private ShardView shard(String catalog) {
    return split.view(catalog, 0);
  }

  private int partition(String catalog) {
    return Placement.partitionOf(catalog, 0, partitions);
  }
}
