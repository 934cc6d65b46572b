package io.medley.topology.view;

import io.medley.solvers.Internal;
import io.medley.topology.TopologySettings;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreDeclarations;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * This instance's views of catalogues. Shards write them to one compacted topic, in the
 * transactions of their work, and Kafka Streams keeps a global store of it on every instance.
 */
@Internal
public final class Views {
  /** The header on the tombstone of an item that expired. */
  public static final String EXPIRED = "medley.expired";

  /** The name of the store. */
  public static final String STORE = "views";

  /** What a view needs to serve. */
  record Services(TopologySettings settings, SolverPool pool, EmbedderPool embedders) {}

  private final Services services;
  private final ViewCache cache = new ViewCache();
  private final Map<String, CatalogView> views = new ConcurrentHashMap<>();
  private volatile @Nullable PrefixedStore store;
  private volatile Consumer<Path> folderListener = folder -> {};

  public Views(TopologySettings settings, SolverPool pool, EmbedderPool embedders) {
    services = new Services(settings, pool, embedders);
  }

  /** Adds the store. Call it last, so that all other parts keep their task numbers. */
  public void addTo(Topology topology, String topic) {
    topology.addGlobalStore(
        StoreDeclarations.global(STORE, services.settings(), () -> store != null),
        STORE + "-source",
        new StringDeserializer(),
        new ByteArrayDeserializer(),
        topic,
        "follow-" + STORE,
        Follower::new);
  }

  /** Starts over on this store. */
  public void open(KeyValueStore<String, byte[]> opened) {
    views.values().forEach(CatalogView::unload);
    views.clear();
    PrefixedStore all = new PrefixedStore(opened, "");
    store = all;
    all.parts().forEach(this::of);
  }

  /** Applies the next record of the topic. */
  public void apply(Record<String, byte[]> record, long offset) {
    ViewKey key = ViewKey.parse(record.key());
    of(key.catalog())
        .apply(key, offset, record.value(), record.headers().lastHeader(EXPIRED) != null);
  }

  /** The listener is told the folder of this instance's state, once the store has been opened. */
  public void whenOpened(Consumer<Path> listener) {
    folderListener = listener;
  }

  /** Null if no record of the catalogue has been read. */
  public @Nullable CatalogView find(String catalog) {
    return views.get(catalog);
  }

  /** The catalogue's view, which may be empty as yet. */
  public CatalogView of(String catalog) {
    PrefixedStore all = Objects.requireNonNull(store, "the views are opened first");
    return views.computeIfAbsent(
        catalog, name -> new CatalogView(name, all.in(name), cache, services));
  }

  private final class Follower implements Processor<String, byte[], Void, Void> {
    @SuppressWarnings("NullAway.Init")
    private ProcessorContext<Void, Void> context;

    @Override
    public void init(ProcessorContext<Void, Void> newContext) {
      context = newContext;
      open(context.getStateStore(STORE));
      folderListener.accept(context.stateDir().toPath());
    }

    @Override
    public void process(Record<String, byte[]> record) {
      apply(record, context.recordMetadata().orElseThrow().offset());
    }
  }
}
