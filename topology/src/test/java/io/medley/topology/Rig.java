package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Selection;
import io.medley.schemas.codec.AvroBinary;
import io.medley.solvers.Options;
import io.medley.solvers.limits.Heap;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.items.FeedSolver;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.schedule.SolverPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.awaitility.Awaitility;

/** The parts of the service that live outside Kafka Streams, open to a test's inspection. */
public final class Rig implements AutoCloseable {
  private static final AvroBinary<Selection> SELECTIONS =
      new AvroBinary<>(Selection.getClassSchema(), Selection.class);

  /** Runs on the solver thread before each selection. */
  interface Hook {
    void before(Options options) throws InterruptedException;
  }

  final StubRegistry registry = new StubRegistry();
  final AtomicInteger solves = new AtomicInteger();
  final AtomicInteger interrupted = new AtomicInteger();
  final AtomicLong poolNanos = new AtomicLong();
  final SolverPool pool = new SolverPool(1, poolNanos::get);
  final TopologySettings settings;
  final RecordCodecs codecs;
  final HeldEmbedder model = new HeldEmbedder();
  final EmbedderPool embedders;
  volatile Hook hook = options -> {};

  /**
   * How much of the heap seems to be taken. The budget looks again once {@link #poolNanos} moves.
   */
  volatile long heapPercent;

  private final class Filling implements Heap {
    @Override
    public long maxBytes() {
      return 100;
    }

    @Override
    public long retainedBytes() {
      return heapPercent;
    }

    @Override
    public long liveBytes() {
      return heapPercent;
    }
  }

  final FeedSolver solver =
      (snapshot, rates, options, previous, at) -> {
        Hook current = hook;
        solves.incrementAndGet();
        try {
          current.before(options);
        } catch (InterruptedException e) {
          interrupted.incrementAndGet();
          throw new IllegalStateException(e);
        }
        return FeedSolver.LENIENT.solve(snapshot, rates, options, previous, at);
      };

  Rig(Map<String, String> more) {
    Map<String, Object> config = new HashMap<>(more);
    config.put("schema.registry.url", registry.url());
    config.put("bootstrap.servers", "127.0.0.1:1");
    settings =
        TopologySettings.from(
            config, new MemoryBudget(new Filling(), poolNanos::get), poolNanos::get);
    codecs = new RecordCodecs(settings);
    embedders = new EmbedderPool(settings, model::open);
  }

  public static void await(Callable<Boolean> condition) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .atMost(Duration.ofSeconds(60))
        .until(condition);
  }

  public static KeyValueStore<String, byte[]> storeInMemory(String name) {
    KeyValueStore<String, byte[]> store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    store.init(new MockProcessorContext<>().getStateStoreContext(), store);
    return store;
  }

  /** Ticks until every selection that is due has been made and collected. */
  void settle(Runnable tick) {
    await(codecs::canWrite);
    await(() -> pool.runningCount() == 0);
    int before;
    do {
      before = solves.get();
      tick.run();
      await(() -> pool.runningCount() == 0);
    } while (solves.get() != before);
  }

  /** JSON from text with single quotes. */
  static byte[] json(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }

  static Selection selection(byte[] framed) {
    if (framed == null) {
      return null;
    }
    assertThat(framed).startsWith(0, 0, 0, 0, 3);
    return SELECTIONS.read(framed, 5);
  }

  /** Each selection as "version trigger ids", or "null". */
  static List<String> describe(List<Selection> selections) {
    List<String> lines = new ArrayList<>();
    for (Selection s : selections) {
      lines.add(
          s == null ? "null" : s.getVersion() + " " + s.getTrigger() + " " + PublishRules.ids(s));
    }
    return lines;
  }

  @Override
  public void close() {
    pool.close();
    embedders.close();
    codecs.close();
    registry.close();
  }
}
