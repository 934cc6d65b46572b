package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.ConnectJson;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.intake.ItemPatch;
import io.medley.topology.intake.JobRecords;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.items.ShardStores;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.Histories;
import io.medley.topology.learning.LocalHistories;
import io.medley.topology.plan.Message;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.ToSources;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.shard.RunningShards;
import io.medley.topology.shard.ShardProcessor;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StorePages;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.users.SharedByPartitions;
import io.medley.topology.users.UserContext;
import io.medley.topology.users.UserProcessor;
import io.medley.topology.view.CatalogRequests;
import io.medley.topology.view.Views;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The topology on several partitions, which Kafka's test driver cannot run. A seed decides how far
 * each task reads in each turn, and whether input goes by a stale plan.
 */
final class Partitions implements AutoCloseable {
  static final String CATALOG = "films";
  static final int COUNT = 4;

  private static final long QUIET_MILLIS = 4_000;

  final Rig rig;
  final List<Task> shards = new ArrayList<>();
  final List<Task> users = new ArrayList<>();
  final Map<String, List<Selection>> published = new HashMap<>();
  final List<String> deadLetters = new ArrayList<>();
  final List<ToSources> toSources = new ArrayList<>();
  final Catalogs catalogs;
  final Random random;
  boolean staleRoutes = true;

  private final RunningShards running = new RunningShards();

  /** The partitions of users run beside the shards or, with an even seed, on another instance. */
  private final LocalHistories histories;

  private final Views views;
  private final Deque<Record<String, byte[]>> unreadByViews = new ArrayDeque<>();

  /** The views topic, compacted. */
  final Map<String, byte[]> viewsTopic = new HashMap<>();

  final PrefixedStore viewsStore = new PrefixedStore(Rig.storeInMemory(Views.STORE), "");

  private long viewsOffset;
  private long now = Service.START.toEpochMilli();
  private long lastRecordAt;
  private long offset;
  private long likes;

  Partitions(long seed, Map<String, String> settings) {
    random = new Random(seed);
    Map<String, String> all =
        new HashMap<>(Map.of("learning.interval", "1s", "personal.refresh", "1s"));
    all.putAll(settings);
    rig = new Rig(all);
    views = new Views(rig.settings, rig.pool, rig.embedders);
    views.open(viewsStore.store());
    histories = seed % 2 == 0 ? new LocalHistories(shard -> false) : running.histories();
    SharedByPartitions instance = new SharedByPartitions(views, histories, running.plans());
    catalogs = new Catalogs(COUNT, running, views);
    for (int number = 0; number < COUNT; number++) {
      shards.add(
          new Task(
              number,
              new ShardProcessor(
                  rig.settings,
                  rig.codecs,
                  rig.pool,
                  rig.embedders,
                  new CatchUpThrottle(),
                  rig.solver,
                  running),
              ShardStores.ITEMS,
              ShardStores.FEEDS,
              ShardStores.PUBLISHED,
              ShardStores.LEARNING));
      users.add(
          new Task(
              number,
              new UserProcessor(rig.settings, rig.codecs, rig.pool, instance, took -> {}),
              UserContext.STORE));
    }
    Rig.await(rig.codecs::canWrite);
  }

  /** The task of one of the catalogue's shards. */
  Task shard(int number) {
    return shards.get(Placement.partitionOf(CATALOG, number, COUNT));
  }

  void item(String id, String json) {
    deliver(sentItem(id, json));
  }

  /** A whole write, as the topic of items would hold it, which no shard has been given yet. */
  CheckedRecord sentItem(String id, String json) {
    byte[] stored =
        json == null ? null : StoredFormat.ITEM.write(RecordJson.read(Rig.json(json), Item.class));
    return sent(CheckedRecord.Kind.ITEM, new Key(CATALOG, id).toBytes(), stored);
  }

  /** The same for a patch. */
  CheckedRecord sentPatch(String id, String json) {
    ItemPatch patch = new ItemPatch(ConnectJson.parse(Rig.json(json)), List.of(offset), now);
    return sent(CheckedRecord.Kind.PATCH, patch.key(new Key(CATALOG, id)), patch.toBytes());
  }

  /** Hands a whole write or a patch to its shard, or to the one that a stale plan names. */
  void deliver(CheckedRecord write) {
    int shard =
        staleRoutes && random.nextInt(4) == 0
            ? random.nextInt(COUNT)
            : running.plans().shardOf(write.kind().keyOf(write.origin()));
    send(running.plans().isSplit(CATALOG) ? shard : 0, write);
  }

  void feed(String name, String json) {
    byte[] stored =
        json == null ? null : StoredFormat.FEED.write(RecordJson.read(Rig.json(json), Feed.class));
    send(0, CheckedRecord.Kind.FEED, new Key(CATALOG, name).toBytes(), stored);
  }

  void settings(String json) {
    CatalogSettings settings = RecordJson.read(Rig.json(json), CatalogSettings.class);
    send(
        0,
        CheckedRecord.Kind.SETTINGS,
        CATALOG.getBytes(UTF_8),
        StoredFormat.CATALOG_SETTINGS.write(settings));
  }

  /** A like; a null item erases the user. */
  void like(String user, String item) {
    toUser(
        user,
        item == null
            ? null
            : Histories.toBytes(
                new Reaction(item, Reaction.Kind.LIKE, 1, 1_700_000_000_000L + ++likes)));
  }

  void send(String user, FeedbackUpdate update) {
    toUser(user, update.toBytes());
  }

  private void toUser(String user, byte[] update) {
    Key key = new Key(CATALOG, user);
    users
        .get(Placement.partitionOfUser(key, COUNT))
        .input
        .add(
            new Record<>(
                key.toBytes(), new UserUpdate(UserUpdate.Kind.FEEDBACK, update).toBytes(), now));
  }

  /** The order to drop the catalogue. */
  void drop() {
    InputRecord order =
        new InputRecord(
            "input", 0, offset++, CATALOG.getBytes(UTF_8), null, List.of(JobRecords.drop()));
    send(0, new CheckedRecord(CheckedRecord.Kind.SETTINGS, order, null));
  }

  long now() {
    return now;
  }

  void pass(Duration time) {
    now += time.toMillis();
  }

  void show(String user, ShownList list) {
    tell(
        user,
        new FeedbackUpdate(FeedbackUpdate.Kind.IMPRESSION, list.time(), MessageFormat.write(list)));
  }

  void react(String user, Reaction reaction) {
    tell(
        user,
        new FeedbackUpdate(
            FeedbackUpdate.Kind.REACTION, reaction.time(), Histories.toBytes(reaction)));
  }

  private void tell(String user, FeedbackUpdate update) {
    Key key = new Key(CATALOG, user);
    users
        .get(Placement.partitionOfUser(key, COUNT))
        .input
        .add(
            new Record<>(
                key.toBytes(),
                new UserUpdate(UserUpdate.Kind.FEEDBACK, update.toBytes()).toBytes(),
                now));
  }

  /** As earlier releases did. */
  void sendErasureToOwner(String user) {
    send(0, CheckedRecord.Kind.FEEDBACK, new Key(CATALOG, user).toBytes(), null);
  }

  /** The last set under a feed's name, or a feed's and a user's. */
  Selection last(String name) {
    List<Selection> sets = published.get(CATALOG + "/" + name);
    return sets.get(sets.size() - 1);
  }

  List<String> ids(String name) {
    return PublishRules.ids(last(name));
  }

  /** Gives each task a turn, in which it reads some of its input. */
  void turn() {
    now += Alarm.TICK_MILLIS;
    for (int left = random.nextInt(3) * random.nextInt(200);
        left > 0 && !unreadByViews.isEmpty();
        left--) {
      lastRecordAt = now;
      views.apply(unreadByViews.remove(), viewsOffset++);
    }
    Stream.concat(shards.stream(), users.stream()).filter(task -> !task.paused).forEach(Task::turn);
    while (rig.pool.runningCount() > 0) {
      LockSupport.parkNanos(20_000);
    }
  }

  void turns(int count) {
    IntStream.range(0, count).forEach(unused -> turn());
  }

  /** Runs until no record has been read for longer than any interval. */
  void settle() {
    lastRecordAt = now;
    for (long deadline = now + 600_000; now - lastRecordAt < QUIET_MILLIS; turn()) {
      assertThat(now).as("the partitions come to rest").isLessThan(deadline);
    }
  }

  /** Once the view is in the heap, if requests need that. */
  CatalogRequests requests() {
    Rig.await(() -> catalogs.requests(CATALOG) != null);
    return catalogs.requests(CATALOG);
  }

  History history(String user) {
    Key key = new Key(CATALOG, user);
    return histories.of(Placement.partitionOfUser(key, COUNT)).read(key);
  }

  /** Every entry of every store, as {@code key=value} with a character for each byte. */
  List<String> entries() {
    List<PrefixedStore> stores = new ArrayList<>(List.of(viewsStore));
    users.forEach(task -> stores.add(task.store(UserContext.STORE)));
    for (String name :
        List.of(
            ShardStores.ITEMS, ShardStores.FEEDS, ShardStores.PUBLISHED, ShardStores.LEARNING)) {
      shards.forEach(task -> stores.add(task.store(name)));
    }
    List<String> entries = new ArrayList<>();
    for (PrefixedStore store : stores) {
      StorePages.read(
              store.store(),
              "",
              "",
              Integer.MAX_VALUE,
              Long.MAX_VALUE,
              value -> new String(value, StandardCharsets.ISO_8859_1))
          .forEach((key, value) -> entries.add(key + "=" + value));
    }
    return entries;
  }

  void restartOne() {
    (random.nextInt(3) == 0 ? users : shards).get(random.nextInt(COUNT)).restart();
  }

  @Override
  public void close() {
    Stream.concat(shards.stream(), users.stream()).forEach(task -> task.processor.close());
    rig.close();
  }

  private void send(int shard, CheckedRecord.Kind kind, byte[] key, byte[] stored) {
    send(shard, sent(kind, key, stored));
  }

  private CheckedRecord sent(CheckedRecord.Kind kind, byte[] key, byte[] stored) {
    return new CheckedRecord(
        kind, new InputRecord("input", 0, offset++, key, null, List.of()), stored);
  }

  private void send(int shard, CheckedRecord checked) {
    shard(shard).input.add(new Record<>(Placement.address(CATALOG, shard), checked.toBytes(), now));
  }

  private void route(Record<byte[], RoutedValue> record) {
    Record<byte[], byte[]> plain = record.withValue(record.value().value());
    String key = new String(record.key(), UTF_8);
    switch (record.value().route()) {
      case SHARD -> shards.get(Placement.partitionAt(record.key(), COUNT)).input.add(plain);
      case USER -> users.get(Placement.partitionOfUser(Key.parse(key), COUNT)).input.add(plain);
      case ALL_USERS -> users.forEach(task -> task.input.add(plain));
      case SOURCES -> toSources.add(MessageFormat.read(plain.value(), ToSources.class));
      case VIEWS -> {
        unreadByViews.add(plain.withKey(key));
        viewsTopic.compute(key, (unused, old) -> plain.value());
      }
      case DEAD_LETTERS -> {
        Header reason = record.headers().lastHeader(DeadLetterHeaders.REASON);
        deadLetters.add(key + ": " + (reason == null ? "void" : new String(reason.value(), UTF_8)));
      }
      case ONWARD ->
          published
              .computeIfAbsent(key, unused -> new ArrayList<>())
              .add(Rig.selection(plain.value()));
    }
  }

  /** One partition's processor, its stores and its unread input. */
  final class Task extends MockProcessorContext<byte[], RoutedValue> {
    final Deque<Record<byte[], byte[]>> input = new ArrayDeque<>();
    boolean paused;
    int mostRecordsATurn = Integer.MAX_VALUE;

    private final int number;
    private final Processor<byte[], byte[], byte[], RoutedValue> processor;
    private Punctuator alarm;
    private long alarmAt;

    Task(int number, Processor<byte[], byte[], byte[], RoutedValue> processor, String... stores) {
      this.number = number;
      this.processor = processor;
      Stream.of(stores).forEach(name -> addStateStore(Rig.storeInMemory(name)));
      restart();
    }

    /** Loses all that is not in the stores. */
    void restart() {
      processor.close();
      processor.init(this);
    }

    /** How many messages of this kind it has yet to read. */
    long unread(Class<? extends Message> kind) {
      return input.stream()
          .filter(record -> MessageFormat.isMessage(record.value()))
          .filter(record -> kind.isInstance(MessageFormat.read(record.value(), Message.class)))
          .count();
    }

    PrefixedStore store(String name) {
      return new PrefixedStore(getStateStore(name), "");
    }

    @Override
    public TaskId taskId() {
      return new TaskId(0, number);
    }

    @Override
    public long currentSystemTimeMs() {
      return now;
    }

    @Override
    public Cancellable schedule(Duration delay, PunctuationType type, Punctuator action) {
      alarm = action;
      alarmAt = now + delay.toMillis();
      return () -> alarm = null;
    }

    @Override
    @SuppressWarnings({"unchecked", "rawtypes"}) // An array cannot be written as a bound.
    public void forward(Record record) {
      route(record);
    }

    private void turn() {
      for (int left = Math.min(mostRecordsATurn, random.nextInt(3) * random.nextInt(60));
          left > 0 && !input.isEmpty();
          left--) {
        lastRecordAt = now;
        processor.process(input.remove());
      }
      if (alarm != null && alarmAt <= now) {
        alarm.punctuate(now);
      }
    }
  }
}
