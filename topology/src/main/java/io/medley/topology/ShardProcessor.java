package io.medley.topology;

import io.medley.schemas.Key;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Owns the catalogues of one partition. After a rebalance or an aborted transaction, Streams closes
 * this very object and starts it again on restored stores, so {@link #init} builds all of memory.
 */
final class ShardProcessor implements Processor<byte[], byte[], byte[], Output> {
  private final TopologySettings settings;
  private final Wire wire;
  private final SolverPool pool;
  private final Pace pace;
  private final Solver solver;
  private final Catalogs readers;
  private final Map<String, LiveCatalog> catalogs = new HashMap<>();

  @SuppressWarnings("NullAway.Init")
  private ProcessorContext<byte[], Output> context;

  @SuppressWarnings("NullAway.Init")
  private Shard shard;

  @SuppressWarnings("NullAway.Init")
  private Alarm alarm;

  private @Nullable ShardView view;

  ShardProcessor(
      TopologySettings settings,
      Wire wire,
      SolverPool pool,
      Pace pace,
      Solver solver,
      Catalogs readers) {
    this.settings = settings;
    this.wire = wire;
    this.pool = pool;
    this.pace = pace;
    this.solver = solver;
    this.readers = readers;
  }

  @Override
  public void init(ProcessorContext<byte[], Output> newContext) {
    close();
    context = newContext;
    ShardStores stores = new ShardStores(context, settings);
    Outbox outbox = new Outbox(context, stores::putPublication, wire, settings.maxRecordBytes);
    shard = new Shard(settings, stores, outbox, pool, pace, solver);
    stores.forEachItem((key, item) -> catalog(key).restoreItem(key, item));
    stores.forEachFeed((key, change) -> catalog(key).restoreFeed(key, change));
    alarm = new Alarm(context, now -> exclusively(() -> advance(now)));
    alarm.ringBy(0, 0);
    view = new ShardView(context, catalogs);
    readers.open(view);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Change change = Change.fromBytes(record.value());
    pace.read(record.timestamp(), context.currentSystemTimeMs());
    exclusively(() -> apply(change));
  }

  private void exclusively(Runnable change) {
    Objects.requireNonNull(view).change(change);
  }

  private void apply(Change change) {
    Key key = Key.fromBytes(change.origin().key());
    LiveCatalog catalog = catalog(key);
    long now = context.currentSystemTimeMs();
    switch (change.kind()) {
      case ITEM -> catalog.changeItem(key, change, now);
      case FEED -> catalog.changeFeed(key, change, now);
      case FEEDBACK -> catalog.takeFeedback(key, change, now);
    }
    alarm.ringBy(catalog.wakeAt(), now);
  }

  @Override
  public void close() {
    if (view != null) {
      readers.close(view);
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
    return catalogs.computeIfAbsent(key.catalog(), name -> new LiveCatalog(name, shard));
  }
}
