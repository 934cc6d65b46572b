package io.medley.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.cluster.Cluster;
import io.medley.app.registry.EmbeddedRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.Awaitility;
import org.jspecify.annotations.Nullable;

/** A broker, a registry and instances of {@code medley run}, on loopback and in one folder. */
final class Stack implements AutoCloseable {
  static final Duration LONGEST_WAIT = Duration.ofMinutes(3);
  static final int SHARDS = 3;

  private static final String GROUP = "medley";

  private final Path folder;
  private final Timeouts timeouts;
  private final List<String> jvm;
  private final Map<String, JavaProcess> instances = new ConcurrentSkipListMap<>();
  private final Thread cleanUp = new Thread(this::killAll);
  private volatile @Nullable JavaProcess broker;
  private @Nullable EmbeddedRegistry registry;
  private @Nullable Admin admin;
  private String kafka = "127.0.0.1:0";
  private String registryUrl = "http://127.0.0.1:0";
  private int added;

  /** Starts nothing yet; {@code jvm} holds the options of each instance. */
  Stack(Path folder, Timeouts timeouts, List<String> jvm) {
    this.folder = folder;
    this.timeouts = timeouts;
    this.jvm = jvm;
    Runtime.getRuntime().addShutdownHook(cleanUp);
  }

  void start(int count) throws IOException, InterruptedException {
    startBroker();
    startRegistry();
    admin = Admin.create(Map.of("bootstrap.servers", kafka));
    for (int i = 0; i < count; i++) {
      addInstance();
    }
    awaitSettled();
  }

  String kafka() {
    return kafka;
  }

  String registryUrl() {
    return registryUrl;
  }

  Set<String> instances() {
    return instances.keySet();
  }

  JavaProcess instance(String name) {
    return Objects.requireNonNull(instances.get(name));
  }

  String httpUrl(String name) throws IOException {
    return instance(name).readyLine().replaceFirst(".* http=(\\S+).*", "$1");
  }

  /** Starts the broker, on its earlier port and logs if it has any. */
  void startBroker() throws IOException {
    String port = kafka.substring(kafka.indexOf(':') + 1);
    List<String> args = List.of(folder.resolve("kafka").toString(), port, timeouts.name());
    List<String> options = new ArrayList<>(JavaProcess.SMALL_JVM);
    options.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
    JavaProcess started = new JavaProcess(folder, "broker", options, Broker.class, args);
    broker = started;
    await("the broker serves", () -> !started.readyLine().isEmpty());
    kafka = started.readyLine().substring("ready ".length());
  }

  void killBroker() {
    JavaProcess running = broker;
    if (running != null) {
      running.kill();
    }
  }

  void startRegistry() throws IOException, InterruptedException {
    registry = EmbeddedRegistry.start(kafka, URI.create(registryUrl).getPort());
    registryUrl = registry.url();
  }

  void stopRegistry() {
    if (registry != null) {
      registry.close();
      registry = null;
    }
  }

  void addInstance() throws IOException {
    startInstance("instance" + ++added);
  }

  /** Starts an instance on the data folder of that name, and does not wait for it. */
  void startInstance(String name) throws IOException {
    List<String> settings = new ArrayList<>(timeouts.instance());
    settings.addAll(
        List.of(
            "bootstrap.servers=" + kafka,
            "schema.registry.url=" + registryUrl,
            "client.id=" + name,
            "partitions=" + SHARDS,
            "num.standby.replicas=1",
            "store.memory.mb=32",
            "learning.interval=5s",
            // Or the last few changes would take an hour to reach the personal sets.
            "personal.refresh=1s"));
    Path config = Files.write(folder.resolve(name + ".properties"), settings);
    List<String> args =
        List.of("run", "--config=" + config, "--data-dir=" + folder.resolve(name), "--http-port=0");
    List<String> options = new ArrayList<>(jvm);
    options.add("-Dorg.slf4j.simpleLogger.log.org.apache.kafka.streams=warn");
    instances.put(name, new JavaProcess(folder, name, options, io.medley.app.Main.class, args));
  }

  /** Stops watching an instance, so that the caller can end it. */
  JavaProcess release(String name) {
    return Objects.requireNonNull(instances.remove(name));
  }

  void deleteData(String name) throws IOException {
    Utils.delete(folder.resolve(name).toFile());
  }

  /** The instance that works on the catalogue. */
  String owner(String catalog) {
    int shard = Utils.toPositive(Utils.murmur2(catalog.getBytes(UTF_8))) % SHARDS;
    TopicPartition partition = new TopicPartition(GROUP + "-by-catalog-repartition", shard);
    Callable<Optional<String>> find =
        () ->
            group().members().stream()
                .filter(member -> member.assignment().topicPartitions().contains(partition))
                .map(member -> member.clientId().substring(0, member.clientId().indexOf('-')))
                .findAny();
    return Awaitility.await("an owner")
        .atMost(LONGEST_WAIT)
        .until(find, Optional::isPresent)
        .orElseThrow();
  }

  /** Waits until the group is just the running instances, and each of them has work. */
  void awaitSettled() {
    for (JavaProcess instance : instances.values()) {
      await("an instance is ready", () -> !instance.readyLine().isEmpty());
    }
    await(
        "the group is stable",
        () -> {
          ConsumerGroupDescription group = group();
          return group.groupState() == GroupState.STABLE
              && group.members().size() == instances.size()
              && group.members().stream()
                  .noneMatch(member -> member.assignment().topicPartitions().isEmpty());
        });
  }

  /** Waits for the condition, and fails at once if an instance dies meanwhile. */
  void await(String what, Callable<Boolean> condition) {
    Awaitility.await(what)
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .atMost(LONGEST_WAIT)
        .failFast(() -> instances.values().forEach(JavaProcess::requireAlive))
        .until(condition);
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
    stopRegistry();
    killAll();
    Runtime.getRuntime().removeShutdownHook(cleanUp);
  }

  private ConsumerGroupDescription group() {
    var groups = Objects.requireNonNull(admin).describeConsumerGroups(List.of(GROUP)).all();
    return Cluster.await(groups).values().iterator().next();
  }

  private void killAll() {
    instances.values().forEach(JavaProcess::kill);
    killBroker();
  }
}
