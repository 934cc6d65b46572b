package io.medley.topology.catalog;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.TopologySettings;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.learning.CachedPairs;
import io.medley.topology.publish.Outbox;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.SolverPool;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Owns the catalogues of one partition. After a rebalance or an aborted transaction, Streams closes
 * this very object and starts it again on restored stores, so {@link #init} builds all of memory.
 */
@Internal
public final class ShardProcessor implements Processor<byte[], byte[], byte[], RoutedValue> {
  private final TopologySettings settings;
  private final RecordCodecs codecs;
  private final SolverPool pool;
  private final EmbedderPool embedders;
  private final CatchUpThrottle throttle;
  private final FeedSolver solver;
  private final RunningShards running;
  private final Map<String, LiveCatalog> catalogs = new ConcurrentHashMap<>();

  @SuppressWarnings("NullAway.Init")
  private ProcessorContext<byte[], RoutedValue> context;

  @SuppressWarnings("NullAway.Init")
  private ShardContext shard;

  @SuppressWarnings("NullAway.Init")
  private Alarm alarm;

  private @Nullable ShardView view;

  public ShardProcessor(
      TopologySettings settings,
      RecordCodecs codecs,
      SolverPool pool,
      EmbedderPool embedders,
      CatchUpThrottle throttle,
      FeedSolver solver,
      RunningShards running) {
    this.settings = settings;
    this.codecs = codecs;
    this.pool = pool;
    this.embedders = embedders;
    this.throttle = throttle;
    this.solver = solver;
    this.running = running;
  }

  @Override
  public void init(ProcessorContext<byte[], RoutedValue> newContext) {
    close();
    context = newContext;
    ShardStores stores = new ShardStores(context, settings);
    Outbox outbox = new Outbox(context, stores::putPublication, codecs, settings.maxRecordBytes());
    shard =
        new ShardContext(
            settings,
            stores,
            outbox,
            pool,
            embedders,
            throttle,
            solver,
            new CachedPairs(settings.partitions()));
    stores.forEachItem((key, item) -> catalog(key).restoreItem(key, item));
    stores.forEachFeed((key, checked) -> catalog(key).restoreFeed(key, checked));
    stores.settings().catalogs().forEach(this::catalog);
    // Even without items, there may be pairs to count or a model to drop.
    stores.catalogsWithFeedback().forEach(this::catalog);
    alarm = new Alarm(context, now -> exclusively(() -> advance(now)));
    alarm.ringBy(0, 0);
    view = new ShardView(context, stores, catalogs);
    running.started(view);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    CheckedRecord checked = CheckedRecord.fromBytes(record.value());
    throttle.read(record.timestamp(), context.currentSystemTimeMs());
    exclusively(() -> apply(checked));
  }

  private void exclusively(Runnable change) {
    Objects.requireNonNull(view).change(change);
  }

  private void apply(CheckedRecord checked) {
    Key key = checked.kind().keyOf(checked.origin());
    LiveCatalog catalog = catalog(key);
    long now = context.currentSystemTimeMs();
    switch (checked.kind()) {
      case ITEM -> catalog.changeItem(key, checked, now);
      case FEED -> catalog.changeFeed(key, checked, now);
      case FEEDBACK -> catalog.takeFeedback(key, checked, now);
      case SETTINGS -> catalog.changeSettings(checked.stored(), now);
    }
    alarm.ringBy(catalog.wakeAt(), now);
  }

  @Override
  public void close() {
    if (view != null) {
      running.stopped(view);
    }
    catalogs.values().forEach(LiveCatalog::stop);
    catalogs.clear();
  }

  private void advance(long now) {
    long next = Alarm.NEVER;
    for (LiveCatalog catalog : catalogs.values()) {
      if (catalog.wakeAt() <= now) {
        catalog.advance(now);
      }
      next = Math.min(next, catalog.wakeAt());
    }
    catalogs.values().removeIf(LiveCatalog::isEmpty);
    pool.dispatch();
    alarm.ringBy(next, now);
  }

  private LiveCatalog catalog(Key key) {
    return catalog(key.catalog());
  }

  private LiveCatalog catalog(String name) {
    return catalogs.computeIfAbsent(name, unused -> new LiveCatalog(name, shard));
  }
}
