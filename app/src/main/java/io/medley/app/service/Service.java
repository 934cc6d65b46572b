package io.medley.app.service;

import static io.medley.server.settings.Settings.BOOTSTRAP_SERVERS;
import static io.medley.server.settings.Settings.REGISTRY_URL;

import io.medley.app.embedded.DataFolder;
import io.medley.app.embedded.EmbeddedBroker;
import io.medley.app.process.NativeHeapTrimmer;
import io.medley.app.process.StopSignal;
import io.medley.app.registry.EmbeddedRegistry;
import io.medley.server.Api;
import io.medley.server.ApiSettings;
import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.InternalTopics;
import io.medley.server.cluster.SegmentCloser;
import io.medley.server.http.HealthRoutes;
import io.medley.server.http.LocalServer;
import io.medley.server.http.Ports;
import io.medley.server.settings.Settings;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.topology.MedleyTopology;
import io.medley.topology.TopicSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of Medley, with the embedded broker and registry unless it is given a cluster. */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final Duration POLL = Duration.ofMillis(50);
  private static final long POLLS_PER_HINT = Duration.ofSeconds(30).dividedBy(POLL);
  private static final Duration LONGEST_CLOSE = Duration.ofMinutes(2);
  private static final Duration LONGEST_CLOSE_AFTER_BREAKDOWN = Duration.ofSeconds(5);

  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final AtomicBoolean heapWasFull = new AtomicBoolean();
  private Settings settings;
  private String httpUrl = "";
  private volatile @Nullable Processing processing;
  private volatile @Nullable Api api;
  private volatile @Nullable Watchdog watchdog;

  /** Starts nothing yet. */
  public Service(Settings settings) {
    this.settings = settings;
  }

  /**
   * Starts every part and waits until records are being processed. Whatever happens, {@link #close}
   * stops the parts that did start.
   *
   * @return false if a stop was requested first
   */
  public boolean start(StopSignal stop) throws IOException, InterruptedException {
    boolean embedded = !settings.has(BOOTSTRAP_SERVERS);
    if (!embedded && !settings.has(REGISTRY_URL)) {
      throw new IllegalArgumentException(
          "bootstrap.servers is set, so schema.registry.url is needed too; or unset it to use the embedded broker");
    }
    // A bad value is refused before anything slow starts.
    settings.topology();
    Duration longestStall = settings.duration(Settings.READY_MAX_STALL);
    ApiSettings http = new ApiSettings(settings);
    Sources sources = new Sources(settings);
    DataFolder folder = keep(DataFolder.open(Path.of(settings.text(Settings.DATA_DIR))));
    keep(new NativeHeapTrimmer());
    Api serving = keep(new Api(http, new HealthRoutes(this::isLive, this::isReady)));
    api = serving;
    LocalServer server = keep(serving.listen());
    httpUrl = server.url();
    if (!settings.has(StreamsConfig.APPLICATION_SERVER_CONFIG)) {
      settings = settings.with(StreamsConfig.APPLICATION_SERVER_CONFIG, serving.advertised(server));
    }
    if (embedded) {
      startEmbedded(folder);
    }
    MedleyTopology topology = new MedleyTopology(settings.topology());
    topology.extend(sources);

    Properties properties = topology.streamsProperties();
    Processing started;
    try (Cluster cluster = Cluster.connect(settings)) {
      sources.findCopies(cluster.admin(), properties);
      Topology flow = topology.topology();
      sources.expectMissingTopics(cluster.admin(), properties);
      Path state = folder.state(cluster.id());
      properties.putIfAbsent(StreamsConfig.STATE_DIR_CONFIG, state.toString());
      StreamsConfig config = new StreamsConfig(properties);
      String group = config.getString(StreamsConfig.APPLICATION_ID_CONFIG);
      List<TopicSpec> internal =
          new ArrayList<>(InternalTopics.of(flow, config, settings.topology().partitions()));
      List<TopicSpec> shared = new ArrayList<>();
      topology
          .topics()
          .forEach(topic -> (InternalTopics.isChangelog(topic) ? internal : shared).add(topic));
      TopicPreparation topics = new TopicPreparation(shared, internal, embedded);
      topics.run(cluster.admin(), properties);

      OffsetBackup backup = embedded ? null : new OffsetBackup(settings, group);
      if (backup != null) {
        backup.restoreIfLost(cluster.admin(), topics.namesWith(sources.topics()));
      }
      Map<String, String> missed = MissedInput.find(cluster.admin(), group, settings.topics());
      missed.values().forEach(LOG::error);
      serving.metrics().missedInputOf(missed.keySet());
      sources.prepareBackfills(settings, cluster.admin(), group);
      SchemaSetup.register(settings, stop);
      if (stop.isRequested()) {
        return false;
      }
      Path selections = state.resolve("@http");
      parts.push(() -> deleteIfStale(selections));
      started = keep(new Processing(settings, topology, flow, internal, properties, backup));
      keep(new SegmentCloser(settings, group, topics.all()));
      if (!embedded) {
        keep(new AbandonedTransactions(settings, group));
      }
      // Kept again, so that its clients close while an embedded broker is still there.
      keep(serving).connect(settings, cluster.admin(), selections, topology, started.streams());
    }
    serving.metrics().watch(started.lag());
    sources.topics().forEach(serving.metrics()::expectDeadLettersFrom);
    watchdog = new Watchdog(longestStall, System::nanoTime);
    processing = started;
    started.start();
    return awaitReady(started, stop);
  }

  /** Where the page and the API are, such as {@code http://127.0.0.1:8080}. */
  public String httpUrl() {
    return httpUrl;
  }

  /** The settings, with the addresses of the embedded broker and registry once they run. */
  public Settings settings() {
    return settings;
  }

  /** The line that tells people and scripts where the service is. It holds no credentials. */
  public String readyLine() {
    String registry = settings.text(REGISTRY_URL).replaceAll("(?<=//)[^/]*@|\\s", "");
    String kafka = settings.text(BOOTSTRAP_SERVERS).replace(" ", "");
    return "ready kafka=" + kafka + " registry=" + registry + " http=" + httpUrl;
  }

  /** Throws what stopped the processing, if anything has. Call it several times a second. */
  public void throwIfFailed() {
    Processing current = processing;
    if (current != null) {
      current.throwIfFailed();
      Objects.requireNonNull(watchdog).look(isReady(), current.hasSilentEmbeddedBroker());
    }
    noteFullHeap();
    if (breakdown() != null) {
      throw new KafkaException(breakdown());
    }
    Throwable reading = readFailure();
    if (reading != null) {
      throw new KafkaException("the selections can no longer be read", reading);
    }
  }

  /** Stops the parts, last started first. After a breakdown, it does not wait long for them. */
  @Override
  public void close() {
    // On a thread of its own, also because Kafka and Jetty give up closing on an interrupted one.
    Thread closing = new Thread(this::closeParts, "medley-close");
    closing.setDaemon(true);
    boolean interrupted = Thread.interrupted();
    closing.start();
    try {
      closing.join(
          (breakdown() == null ? LONGEST_CLOSE : LONGEST_CLOSE_AFTER_BREAKDOWN).toMillis());
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void closeParts() {
    while (!parts.isEmpty()) {
      AutoCloseable part = parts.pop();
      try {
        part.close();
      } catch (Exception e) {
        LOG.warn("{} did not stop cleanly: {}", part.getClass().getSimpleName(), e.toString());
      }
    }
  }

  /** Asking the budget is also what shrinks the caches while no items come. */
  private void noteFullHeap() {
    boolean full = MemoryBudget.PROCESS.isFull();
    if (heapWasFull.getAndSet(full) == full) {
      return;
    }
    LOG.warn(
        full
            ? "The heap is full, so new items and catalogues become dead letters; raise -Xmx, delete items or add instances"
            : "The heap has room again; medley dead-letters replay --reason heap sends what was refused");
  }

  private @Nullable String breakdown() {
    Watchdog watching = watchdog;
    return watching == null ? null : watching.verdict();
  }

  private void deleteIfStale(Path copyOfSelections) throws IOException {
    Processing stopped = processing;
    if (stopped != null && stopped.mayHaveMissedDeletions()) {
      Utils.delete(copyOfSelections.toFile());
    }
  }

  private @Nullable Throwable readFailure() {
    Api serving = api;
    return serving == null ? null : serving.failure();
  }

  private boolean isLive() {
    Processing current = processing;
    return (current == null || !current.hasFailed())
        && readFailure() == null
        && breakdown() == null;
  }

  private boolean isReady() {
    Processing current = processing;
    Api serving = api;
    return current != null && current.isReady() && serving != null && serving.isReady();
  }

  private void startEmbedded(DataFolder folder) throws IOException, InterruptedException {
    int kafkaPort = settings.port(Settings.KAFKA_PORT);
    int registryPort = settings.port(Settings.REGISTRY_PORT);
    boolean ownRegistry = !settings.has(REGISTRY_URL);
    if (ownRegistry) {
      Ports.reserve(Ports.LOOPBACK, registryPort, "--registry-port").close();
    }
    Map<String, String> broker =
        EmbeddedBroker.cleaningWithin(settings.topology().retention().cleaningPause());
    broker.putAll(settings.broker());
    String kafka = keep(EmbeddedBroker.start(folder.kafka(), kafkaPort, broker)).address();
    settings = settings.with(BOOTSTRAP_SERVERS, kafka);
    if (ownRegistry) {
      settings =
          settings.with(REGISTRY_URL, keep(EmbeddedRegistry.start(kafka, registryPort)).url());
    }
    // The broker dies with this instance, so a restart can take over its own membership at once.
    settings = settings.with(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, "embedded");
  }

  private boolean awaitReady(Processing started, StopSignal stop) {
    for (long polls = 1; !isReady(); polls++) {
      throwIfFailed();
      if (stop.await(POLL)) {
        return false;
      }
      if (polls % POLLS_PER_HINT == 0) {
        LOG.warn(
            "Not ready yet: {}. Restoring a large catalogue takes a while; otherwise check that the"
                + " cluster has as many brokers as its transaction.state.log.replication.factor,"
                + " or start with --verbose",
            started.isReady() ? "the published sets are still being read" : started.obstacle());
      }
    }
    return true;
  }

  private <T extends AutoCloseable> T keep(T part) {
    parts.push(part);
    return part;
  }
}
