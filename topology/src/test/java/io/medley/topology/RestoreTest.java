package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.items.ShardStores;
import io.medley.topology.learning.Histories;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.SolverPool.Lane;
import io.medley.topology.shard.RunningShards;
import io.medley.topology.shard.ShardProcessor;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredItem;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One processor object, closed and started again on given stores, as Kafka Streams does it. */
class RestoreTest {
  private static final List<String> STORES =
      List.of(ShardStores.ITEMS, ShardStores.FEEDS, ShardStores.PUBLISHED, ShardStores.LEARNING);

  private final RunningShards running = new RunningShards();
  @AutoClose private final Rig rig = new Rig(Map.of());
  private final ShardProcessor processor =
      new ShardProcessor(
          rig.settings,
          rig.codecs,
          rig.pool,
          rig.embedders,
          new CatchUpThrottle(),
          rig.solver,
          running);
  private MockProcessorContext<byte[], RoutedValue> context;
  private long now = 1_000;

  @BeforeEach
  void publishOnce() {
    restart(Map.of());
    item("a", "{'score':3,'features':[1,0,0],'title':'A','expiresAt':9000}");
    item("b", "{'score':2,'features':[0,1,0]}");
    item("c", "{'score':1,'features':[0,0,1]}");
    feed("{'size':2}");
    assertThat(settle()).containsExactly("1 feed [a, b]");
  }

  @Test
  void aRestartRepublishesNothingAndVersionsCarryOn() {
    restart(contents());
    assertThat(settle()).isEmpty();

    item("b", null);
    assertThat(settle()).containsExactly("2 item-deleted [a, c]");
  }

  @Test
  void aSelectionThatWasOwedIsMadeAfterARestart() {
    item("b", null);

    restart(contents());

    assertThat(settle()).containsExactly("2 restore [a, c]");
  }

  @Test
  void aFeedThatWasSlowBeforeARestartStaysOutOfTheQuickLane() {
    rig.hook = options -> rig.poolNanos.addAndGet(Duration.ofSeconds(5).toNanos());
    feed("{'size':1}");
    settle();
    rig.hook = options -> new CountDownLatch(1).await();

    restart(contents());
    context.scheduledPunctuators().get(0).getPunctuator().punctuate(now);

    assertThat(rig.pool.runningCount()).isEqualTo(1);
    assertThat(rig.pool.submit(Lane.PERIODIC, () -> 1).hasStarted()).isTrue();
  }

  @Test
  void aModelThatNoCatalogueUsesIsDroppedAfterARestart() {
    History liked = History.of(List.of(new Reaction("a", Reaction.Kind.LIKE, 0, 0)), 9);
    Model model = Learner.learn(Interactions.of(Map.of("ann", liked)), new Catalog().snapshot());
    new ShardStores(context).model("emptied").write(model.toBytes());
    Histories none = new Histories(new PrefixedStore(Rig.storeInMemory("users"), "history/"), 9, 4);
    IntStream.range(0, 4).forEach(partition -> running.histories().started(partition, none));

    restart(contents());
    settle();

    assertThat(new ShardStores(context).model("emptied").read().pairs()).isZero();
  }

  @Test
  void whatExpiredMeanwhileLeaves() {
    now = 9_000;

    restart(contents());

    assertThat(settle()).containsExactly("2 item-expired [b, c]");
  }

  @Test
  void anAbortedTransactionLeavesNoTraceInMemory() {
    Map<String, byte[]> committed = contents();
    item("z", "{'score':9,'features':[0,0,1]}");
    feed("{'size':1}");
    assertThat(settle()).containsExactly("2 feed [z]");

    restart(committed);
    item("a", null);

    assertThat(settle()).containsExactly("2 item-deleted [b, c]");
  }

  @Test
  void theVersionOfADeletedFeedSurvivesARestart() {
    feed(null);
    restart(contents());
    feed("{'size':2}");
    restart(contents());

    assertThat(settle()).containsExactly("2 restore [a, b]");
  }

  @Test
  void storesOfTheFirstReleaseOpen() throws IOException {
    Map<String, byte[]> fixture = new HashMap<>();
    try (InputStream in = getClass().getResourceAsStream("stores-format-1.txt")) {
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        String[] parts = line.split("=");
        fixture.put(parts[0], HexFormat.of().parseHex(parts[1]));
      }
    }

    restart(fixture);
    assertThat(settle()).isEmpty();
    item("b", null);

    assertThat(settle()).containsExactly("2 item-deleted [a, c]");
    assertThat(StoredItem.read(new ShardStores(context).itemsOf("films").get("a")).getTitle())
        .isEqualTo("A");
  }

  @Test
  void aFormatFromALaterReleaseIsNamed() {
    assertThatThrownBy(() -> restart(Map.of("items films/a", new byte[] {99})))
        .hasMessageContaining("a stored Item has format 99");
  }

  @Test
  void stoppingWhileTheRegistryIsDownAbortsRatherThanRefusesTheRecord() {
    rig.registry.failures.set(1_000);
    InputRecord origin =
        new InputRecord("medley.items", 0, 0, null, StubRegistry.ITEM_MARK, List.of());
    new Thread(
            () -> {
              Rig.await(() -> rig.registry.failures.get() < 1_000);
              rig.codecs.close();
            })
        .start();

    assertThatThrownBy(() -> rig.codecs.item(origin)).isInstanceOf(TaskMigratedException.class);
  }

  private void restart(Map<String, byte[]> contents) {
    processor.close();
    context = new MockProcessorContext<>();
    context.setCurrentSystemTimeMs(now);
    for (String name : STORES) {
      KeyValueStore<String, byte[]> store =
          Stores.keyValueStoreBuilder(
                  Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
              .withLoggingDisabled()
              .build();
      store.init(context.getStateStoreContext(), store);
      context.addStateStore(store);
    }
    contents.forEach((where, bytes) -> store(where.split(" ")[0]).put(where.split(" ")[1], bytes));
    processor.init(context);
  }

  private Map<String, byte[]> contents() {
    Map<String, byte[]> contents = new HashMap<>();
    for (String name : STORES) {
      try (var entries = store(name).all()) {
        entries.forEachRemaining(entry -> contents.put(name + " " + entry.key, entry.value));
      }
    }
    return contents;
  }

  private KeyValueStore<String, byte[]> store(String name) {
    return context.getStateStore(name);
  }

  private void item(String id, String json) {
    byte[] value = Rig.json(json);
    byte[] stored =
        json == null ? null : StoredFormat.ITEM.write(RecordJson.read(value, Item.class));
    send(CheckedRecord.Kind.ITEM, id, value, stored);
  }

  private void feed(String json) {
    byte[] value = Rig.json(json);
    byte[] stored =
        json == null ? null : StoredFormat.FEED.write(RecordJson.read(value, Feed.class));
    send(CheckedRecord.Kind.FEED, "top", value, stored);
  }

  private void send(CheckedRecord.Kind kind, String name, byte[] value, byte[] stored) {
    InputRecord origin =
        new InputRecord("input", 0, 0, new Key("films", name).toBytes(), value, List.of());
    processor.process(
        new Record<>(new byte[0], new CheckedRecord(kind, origin, stored).toBytes(), now));
  }

  private List<String> settle() {
    rig.settle(
        () -> {
          now += Alarm.TICK_MILLIS;
          context.setCurrentSystemTimeMs(now);
          List.copyOf(context.scheduledPunctuators()).stream()
              .filter(alarm -> !alarm.cancelled())
              .toList()
              .forEach(alarm -> alarm.getPunctuator().punctuate(now));
        });
    List<Selection> sets =
        context.forwarded().stream()
            .map(out -> Rig.selection(out.record().value().value()))
            .toList();
    context.resetForwards();
    return Rig.describe(sets);
  }
}
