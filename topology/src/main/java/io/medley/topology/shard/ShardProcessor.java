package io.medley.topology.shard;

import io.medley.solvers.Internal;
import io.medley.topology.TopologySettings;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.items.FeedSolver;
import io.medley.topology.items.ShardContext;
import io.medley.topology.items.ShardStores;
import io.medley.topology.learning.CachedPairs;
import io.medley.topology.plan.Message;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.Placement;
import io.medley.topology.publish.Outbox;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.InputTurn;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.view.Mark;
import java.util.Objects;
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

  @SuppressWarnings("NullAway.Init")
  private ProcessorContext<byte[], RoutedValue> context;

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
    ShardStores stores = new ShardStores(context);
    Outbox outbox =
        new Outbox(
            context, stores::putPublication, stores.outbox(), codecs, settings.maxRecordBytes());
    int partition = context.taskId().partition();
    ShardContext shard =
        new ShardContext(
            partition,
            settings,
            stores,
            outbox,
            new Mark.Counter(partition, stores.marks()),
            pool,
            embedders,
            throttle,
            solver,
            new CachedPairs(settings.partitions()),
            running.histories());
    HostedCatalogs catalogs = new HostedCatalogs(shard, running.plans());
    alarm = new Alarm(context, settings.nanoClock(), this::advance);
    alarm.ringBy(0, 0);
    view = new ShardView(context, stores, catalogs);
    running.started(view);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    InputTurn.here().tookRecord();
    long now = context.currentSystemTimeMs();
    throttle.read(record.timestamp(), now);
    ShardView shard = Objects.requireNonNull(view);
    if (MessageFormat.isMessage(record.value())) {
      Message message = MessageFormat.read(record.value(), Message.class);
      String catalog = Placement.catalogIn(record.key());
      alarm.ringBy(shard.change(catalogs -> catalogs.take(catalog, message, now)), now);
    } else {
      CheckedRecord checked = CheckedRecord.fromBytes(record.value());
      alarm.ringBy(shard.change(catalogs -> catalogs.take(checked, record.timestamp(), now)), now);
    }
  }

  @Override
  public void close() {
    if (view != null) {
      running.stopped(view);
    }
  }

  private void advance(long now) {
    long next = Objects.requireNonNull(view).change(catalogs -> catalogs.advance(now));
    pool.dispatch();
    alarm.ringBy(next, now);
  }
}
