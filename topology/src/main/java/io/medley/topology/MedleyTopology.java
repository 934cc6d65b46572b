package io.medley.topology;

import io.medley.schemas.Key;
import io.medley.schemas.Topics;
import io.medley.solvers.Internal;
import io.medley.solvers.Solution;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.DeadLetterCounter;
import io.medley.topology.intake.InputChecker;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.items.FeedSolver;
import io.medley.topology.items.ShardStores;
import io.medley.topology.plan.Placement;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.shard.RunningShards;
import io.medley.topology.shard.ShardProcessor;
import io.medley.topology.store.StoreDeclarations;
import io.medley.topology.users.SharedByPartitions;
import io.medley.topology.users.UserContext;
import io.medley.topology.users.UserProcessor;
import io.medley.topology.view.Views;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.jspecify.annotations.Nullable;

/**
 * The service as Kafka Streams runs it. Create its {@link #topics}, then start a {@code
 * KafkaStreams} on its {@link #topology} and {@link #streamsProperties}.
 *
 * <p>It owns the solver threads, the embedders and the serdes. Close it before the {@code
 * KafkaStreams}: that frees any stream thread that is waiting for the registry.
 */
public final class MedleyTopology implements AutoCloseable {
  static final String BY_CATALOG = "by-catalog";
  static final String BY_USER = "by-user";
  static final String COPIES = "copies";

  private static final Serde<byte[]> BYTES = Serdes.ByteArray();
  private static final Serde<RoutedValue> ROUTED =
      Serdes.serdeFrom(
          (topic, output) -> output.value(), (topic, bytes) -> RoutedValue.onward(bytes));

  private final TopologySettings settings;
  private final RequiredTopics requiredTopics;
  private final FeedSolver solver;
  private final RecordCodecs codecs;
  private final SolverPool pool;
  private final EmbedderPool embedders;
  private final CatchUpThrottle throttle = new CatchUpThrottle();
  private final RunningShards running = new RunningShards();
  private final Views views;
  private final Catalogs catalogs;
  private volatile Listener listener = new Listener() {};
  private volatile Extension extension = (builder, config, serdes, countDeadLetter) -> null;

  /**
   * More processing in the same transactions. It is added last, so the topology's own parts keep
   * their names and their task numbers, and with those their stored state.
   */
  @Internal
  public interface Extension {
    /**
     * Adds it. The consumer is told the topic that each dead letter comes from.
     *
     * @return the name of its repartition, which is sent every erasure; null if it has added
     *     nothing
     */
    @Nullable String addTo(
        StreamsBuilder builder,
        TopologySettings settings,
        RecordCodecs codecs,
        Consumer<String> countDeadLetter);
  }

  /**
   * Nothing is contacted yet.
   *
   * @throws org.apache.kafka.common.config.ConfigException naming a bad registry property
   * @throws IllegalArgumentException if a model in {@code embed.models} cannot be used
   */
  public MedleyTopology(TopologySettings settings) {
    this(
        settings,
        FeedSolver.LENIENT,
        new RecordCodecs(settings),
        new SolverPool(settings.solverThreads, System::nanoTime),
        new EmbedderPool(settings));
  }

  MedleyTopology(
      TopologySettings settings,
      FeedSolver solver,
      RecordCodecs codecs,
      SolverPool pool,
      EmbedderPool embedders) {
    this.settings = settings;
    this.requiredTopics = new RequiredTopics(settings);
    this.solver = timed(solver);
    this.views = new Views(settings, pool, embedders);
    this.catalogs = new Catalogs(settings.partitions(), running, views);
    this.codecs = codecs;
    this.pool = pool;
    this.embedders = embedders;
  }

  /** The flow of data. Internal topics are named after its parts, so those names stay. */
  @SuppressWarnings("deprecation") // The one abstract method of StreamPartitioner is deprecated.
  public Topology topology() {
    Topics topics = settings.topics();
    StreamsBuilder builder = new StreamsBuilder();
    String[] stores = ShardStores.addTo(builder, settings);
    String[] userStores = StoreDeclarations.declare(builder, settings, UserContext.STORE);

    KStream<byte[], RoutedValue> feedback =
        check(builder, topics.feedback(), CheckedRecord.Kind.FEEDBACK)
            .merge(check(builder, topics.impressions(), CheckedRecord.Kind.IMPRESSION));
    KStream<byte[], RoutedValue> checked =
        check(builder, topics.items(), CheckedRecord.Kind.ITEM)
            .merge(check(builder, topics.feeds(), CheckedRecord.Kind.FEED))
            .merge(check(builder, topics.catalogs(), CheckedRecord.Kind.SETTINGS))
            .merge(check(builder, topics.patches(), CheckedRecord.Kind.PATCH));
    // One sink keeps all inputs in one sub-topology. Two would renumber the tasks that have state.
    sendDeadLetters(feedback.merge(checked));
    KStream<byte[], RoutedValue> shared =
        routed(checked, RoutedValue.Route.ONWARD)
            .repartition(
                shuffle(BY_CATALOG).withStreamPartitioner(MedleyTopology::addressedPartition))
            .process(
                () ->
                    new ShardProcessor(
                        settings, codecs, pool, embedders, throttle, solver, running),
                Named.as("select"),
                stores);
    publish(shared);
    routed(shared, RoutedValue.Route.VIEWS)
        .to(
            requiredTopics.viewsTopic(),
            Produced.with(BYTES, BYTES).withStreamPartitioner(this::catalogsPartition));

    KStream<byte[], byte[]> copies =
        routed(shared, RoutedValue.Route.ALL_USERS)
            .repartition(shuffle(COPIES).withStreamPartitioner(MedleyTopology::allPartitions));
    KStream<byte[], RoutedValue> personal =
        routed(feedback, RoutedValue.Route.ONWARD)
            .map(MedleyTopology::byUser)
            .repartition(shuffle(BY_USER))
            .merge(copies)
            .process(
                () ->
                    new UserProcessor(
                        settings,
                        codecs,
                        pool,
                        new SharedByPartitions(views, running.histories(), running.plans()),
                        took -> listener.solved(took)),
                Named.as("personalize"),
                userStores);
    publish(personal);
    List<String> senders =
        List.of(
            pick(shared, RoutedValue.Route.SHARD, "shards-to-shards"),
            pick(personal, RoutedValue.Route.SHARD, "users-to-shards"));
    String toOneUser = pick(personal, RoutedValue.Route.USER, "users-to-user");
    String toAllUsers = pick(personal, RoutedValue.Route.ALL_USERS, "users-to-users");
    String bySource =
        extension.addTo(builder, settings, codecs, topic -> listener.deadLetter(topic));
    String toSources = "users-to-sources";
    if (bySource != null) {
      pick(personal, RoutedValue.Route.SOURCES, toSources);
    }

    // These lead back to an earlier step, which only the Processor API can say.
    Topology topology = builder.build();
    for (String sender : senders) {
      leadBack(topology, sender, BY_CATALOG, MedleyTopology::addressedPartition);
    }
    leadBack(topology, toOneUser, BY_USER, MedleyTopology::usersPartition);
    leadBack(topology, toAllUsers, COPIES, MedleyTopology::allPartitions);
    if (bySource != null) {
      leadBack(topology, toSources, bySource, MedleyTopology::allPartitions);
    }
    views.addTo(topology, requiredTopics.viewsTopic());
    return topology;
  }

  /** A fresh copy of the properties for Kafka Streams, with the user's own among them. */
  public Properties streamsProperties() {
    return StreamsProperties.of(settings);
  }

  /** The topics that must exist before the start. */
  public List<TopicSpec> topics() {
    return requiredTopics.all();
  }

  /** Reads what this instance holds. */
  public Catalogs catalogs() {
    return catalogs;
  }

  /** How many vectors this instance has made since it started. */
  public long embeddedCount() {
    return embedders.embeddedCount();
  }

  /** Replaces the extension of the topologies that are built from now on. */
  @Internal
  public void extend(Extension newExtension) {
    extension = newExtension;
  }

  /** Replaces the listener. */
  public void listen(Listener newListener) {
    listener = newListener;
  }

  @Override
  public void close() {
    catalogs.searchIndexes.close();
    pool.close();
    embedders.close();
    codecs.close();
  }

  private KStream<byte[], RoutedValue> check(
      StreamsBuilder builder, String topic, CheckedRecord.Kind kind) {
    // By default Streams stops at a record without a timestamp.
    TimestampExtractor anyTime = (record, partitionTime) -> Math.max(0, record.timestamp());
    return builder.stream(topic, Consumed.with(BYTES, BYTES).withTimestampExtractor(anyTime))
        .process(
            () -> new InputChecker(kind, settings, codecs, throttle, running.plans()),
            Named.as("check-" + topic));
  }

  private Repartitioned<byte[], byte[]> shuffle(String name) {
    return Repartitioned.with(BYTES, BYTES)
        .withName(name)
        .withNumberOfPartitions(settings.partitions());
  }

  private static KeyValue<byte[], byte[]> byUser(byte[] catalog, byte[] feedback) {
    CheckedRecord checked = CheckedRecord.fromBytes(feedback);
    return KeyValue.pair(
        checked.origin().key(),
        new UserUpdate(UserUpdate.Kind.FEEDBACK, checked.stored()).toBytes());
  }

  /** Picks out the records of one route in a step of this name, which it returns. */
  private static String pick(
      KStream<byte[], RoutedValue> outputs, RoutedValue.Route route, String name) {
    outputs
        .filter((key, output) -> output.route() == route)
        .mapValues(RoutedValue::value, Named.as(name));
    return name;
  }

  private static void leadBack(
      Topology topology,
      String step,
      String shuffle,
      StreamPartitioner<byte[], byte[]> partitioner) {
    topology.addSink(
        step + "-sink",
        shuffle + "-repartition",
        BYTES.serializer(),
        BYTES.serializer(),
        partitioner,
        step);
  }

  private static Optional<Set<Integer>> usersPartition(
      String topic, byte[] user, byte[] value, int partitions) {
    return Optional.of(Set.of(Placement.partitionOfUser(Key.fromBytes(user), partitions)));
  }

  private static Optional<Set<Integer>> addressedPartition(
      String topic, byte[] address, byte[] value, int partitions) {
    return Optional.of(Set.of(Placement.partitionAt(address, partitions)));
  }

  /** By the setting and not by the topic, so that a key stays where it is if the topic grows. */
  private Optional<Set<Integer>> catalogsPartition(
      String topic, byte[] key, byte[] value, int partitions) {
    return Optional.of(
        Set.of(Placement.partitionOf(Placement.catalogIn(key), 0, settings.partitions())));
  }

  private static Optional<Set<Integer>> chosenPartition(
      String topic, byte[] key, RoutedValue output, int partitions) {
    return Optional.ofNullable(output.partitioner())
        .map(partitioner -> Set.of(partitioner.partition(key, partitions)));
  }

  private static Optional<Set<Integer>> allPartitions(
      String topic, byte[] key, byte[] value, int partitions) {
    return Optional.of(IntStream.range(0, partitions).boxed().collect(Collectors.toSet()));
  }

  private static KStream<byte[], byte[]> routed(
      KStream<byte[], RoutedValue> all, RoutedValue.Route route) {
    return all.filter((key, output) -> output.route() == route).mapValues(RoutedValue::value);
  }

  /** Sends the dead letters and the selections to their topics. */
  @SuppressWarnings("deprecation") // The one abstract method of StreamPartitioner is deprecated.
  private void publish(KStream<byte[], RoutedValue> outputs) {
    sendDeadLetters(outputs);
    outputs
        .filter((key, output) -> output.route() == RoutedValue.Route.ONWARD)
        .to(
            settings.topics().selections(),
            Produced.with(BYTES, ROUTED).withStreamPartitioner(MedleyTopology::chosenPartition));
  }

  private void sendDeadLetters(KStream<byte[], RoutedValue> outputs) {
    outputs
        .filter((key, output) -> output.deadLetter())
        .processValues(() -> new DeadLetterCounter(topic -> listener.deadLetter(topic)))
        .to(settings.topics().deadLetters(), Produced.with(BYTES, BYTES));
  }

  private FeedSolver timed(FeedSolver plain) {
    return (snapshot, rates, options, previous, at) -> {
      long start = System.nanoTime();
      Solution solution = plain.solve(snapshot, rates, options, previous, at);
      listener.solved(Duration.ofNanos(System.nanoTime() - start));
      return solution;
    };
  }
}
