package io.medley.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.registry.EmbeddedRegistry;
import io.medley.server.cluster.Cluster;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.jspecify.annotations.Nullable;

/** Brokers, a registry and instances of {@code medley run}, on loopback and in one folder. */
final class Stack implements AutoCloseable {
  static final Duration LONGEST_WAIT = Duration.ofMinutes(3);

  static final List<String> INSTANCE_NAMES =
      List.of("instance1", "instance2", "instance3", "instance4", "instance5");

  private static final String GROUP = "medley";
  private static final String LOG_LEVEL = "-Dorg.slf4j.simpleLogger.";

  final Brokers brokers;

  private final Path folder;
  private final Timeouts timeouts;
  private final Layout layout;
  private final Map<String, JavaProcess> instances = new ConcurrentSkipListMap<>();
  private final Map<String, SmallDisk> disks = new HashMap<>();
  private final Thread cleanUp = new Thread(this::killAll);
  private Jvm instanceJvm;
  private @Nullable EmbeddedRegistry registry;
  private @Nullable Admin admin;
  private String registryUrl = "http://127.0.0.1:0";

  /** Starts nothing yet. */
  Stack(Path folder, Timeouts timeouts, Layout layout) throws IOException {
    this.folder = folder;
    this.timeouts = timeouts;
    this.layout = layout;
    instanceJvm = layout.instance();
    Jvm broker = layout.broker().with(LOG_LEVEL + "defaultLogLevel=warn");
    brokers =
        layout.cluster()
            ? new SecuredCluster(folder, timeouts, broker)
            : new SingleBroker(folder, timeouts, broker);
    Runtime.getRuntime().addShutdownHook(cleanUp);
  }

  void start(int count) throws IOException, InterruptedException {
    brokers.start();
    startRegistry();
    admin = Admin.create(Map.of("bootstrap.servers", kafka()));
    for (int i = 0; i < count; i++) {
      addInstance();
    }
    awaitSettled();
  }

  /** Instances that start from now on are of the last release. */
  void useRelease() throws IOException {
    instanceJvm = Jvm.SMALL.on(Checkout.releaseClassPath());
  }

  /** Instances that start from now on run in this JVM. */
  void use(Jvm jvm) {
    instanceJvm = jvm;
  }

  /** Runs one of Medley's commands against the stack, to its successful end. */
  void command(String... args) throws IOException {
    List<String> all = new ArrayList<>(List.of(args));
    all.addAll(List.of("--bootstrap-servers=" + kafka(), "--schema-registry-url=" + registryUrl));
    JavaProcess command =
        new JavaProcess(folder, "command", Jvm.SMALL, io.medley.app.Main.class, all);
    await("the command ends", () -> !command.isAlive());
    if (command.exitCode() != 0) {
      throw new IOException(all + " failed: " + command.lastLogLine());
    }
  }

  void useTodaysBuild() {
    instanceJvm = layout.instance();
  }

  int partitions() {
    return layout.partitions();
  }

  String kafka() {
    return brokers.address();
  }

  /** The brokers, in a layout with a cluster. */
  SecuredCluster cluster() {
    return (SecuredCluster) brokers;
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

  void startRegistry() throws IOException, InterruptedException {
    registry = EmbeddedRegistry.start(kafka(), URI.create(registryUrl).getPort());
    registryUrl = registry.url();
  }

  void stopRegistry() {
    if (registry != null) {
      registry.close();
      registry = null;
    }
  }

  void addInstance() throws IOException {
    startInstance(
        INSTANCE_NAMES.stream()
            .filter(name -> !instances.containsKey(name))
            .findFirst()
            .orElseThrow());
  }

  /** Starts an instance on the data folder of that name, and does not wait for it. */
  void startInstance(String name) throws IOException {
    List<String> settings = new ArrayList<>(timeouts.instance());
    settings.addAll(brokers.settingsFor(name));
    settings.addAll(
        List.of(
            "schema.registry.url=" + registryUrl,
            "client.id=" + name,
            "partitions=" + partitions(),
            "num.standby.replicas=1",
            "store.memory.mb=32",
            "learning.interval=5s",
            // Or the last few changes would take an hour to reach the personal sets.
            "personal.refresh=1s"));
    settings.addAll(layout.settings());
    Path config = Files.write(folder.resolve(name + ".properties"), settings);
    Path data = dataFolder(name);
    List<String> args = List.of("run", "--config=" + config, "--data-dir=" + data, "--http-port=0");
    Jvm jvm = instanceJvm.with(LOG_LEVEL + "log.org.apache.kafka.streams=warn");
    if (layout.smallDisks()) {
      jvm = jvm.under(disk(name).launcher());
    }
    instances.put(name, new JavaProcess(folder, name, jvm, io.medley.app.Main.class, args));
  }

  /** The disk under an instance's data folder, in a layout with small disks. */
  SmallDisk disk(String name) throws IOException {
    if (!disks.containsKey(name)) {
      disks.put(name, new SmallDisk(folder.resolve(name)));
    }
    return Objects.requireNonNull(disks.get(name));
  }

  /** Stops watching an instance, so that the caller can end it. */
  JavaProcess release(String name) {
    return Objects.requireNonNull(instances.remove(name));
  }

  Path dataFolder(String name) {
    return folder.resolve(name).resolve("data");
  }

  void deleteData(String name) throws IOException {
    Utils.delete(dataOf(name).toFile());
  }

  boolean hasOpenedItsViews(String name) throws IOException {
    Path state = dataOf(name).resolve("state");
    try (Stream<Path> clusters = Files.exists(state) ? Files.list(state) : Stream.empty()) {
      return clusters.anyMatch(
          cluster -> Files.exists(cluster.resolve(GROUP + "/global/rocksdb/views/CURRENT")));
    }
  }

  private Path dataOf(String name) throws IOException {
    return (layout.smallDisks() ? disk(name).fromOutside() : folder.resolve(name)).resolve("data");
  }

  /** The partition through which all of a catalogue's updates pass. */
  TopicPartition partitionOf(String catalog) {
    int shard = Utils.toPositive(Utils.murmur2(catalog.getBytes(UTF_8))) % partitions();
    return new TopicPartition(GROUP + "-by-catalog-repartition", shard);
  }

  /** The instances that Kafka counts as members of the group. */
  Set<String> members() {
    return group().members().stream().map(Stack::instanceOf).collect(Collectors.toSet());
  }

  /** Whether the instance has a transaction open. Its members' client ids hold its process id. */
  boolean hasOpenTransaction(String name) {
    List<String> clients =
        group().members().stream()
            .filter(member -> instanceOf(member).equals(name))
            .map(MemberDescription::clientId)
            .toList();
    return Cluster.await(Objects.requireNonNull(admin).listTransactions().all()).stream()
        .filter(transaction -> transaction.state() == TransactionState.ONGOING)
        .map(transaction -> transaction.transactionalId().replaceAll("^" + GROUP + "|\\d+$", ""))
        .anyMatch(process -> clients.stream().anyMatch(client -> client.contains(process)));
  }

  /** Kills the instance at a moment when it has a transaction open, which is the worst case. */
  void killInTransaction(String name) {
    await(
        "the instance is caught in a transaction",
        () -> {
          instance(name).signal("STOP");
          // A commit that had already been sent may still end it.
          Thread.sleep(100);
          boolean caught = hasOpenTransaction(name);
          if (!caught) {
            instance(name).signal("CONT");
          }
          return caught;
        });
    release(name).kill();
  }

  /** The instance that works on the catalogue. */
  String owner(String catalog) {
    TopicPartition partition = partitionOf(catalog);
    Callable<Optional<String>> find =
        () ->
            group().members().stream()
                .filter(member -> member.assignment().topicPartitions().contains(partition))
                .map(Stack::instanceOf)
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
    patiently(what)
        .failFast(() -> instances.values().forEach(JavaProcess::requireAlive))
        .until(condition);
  }

  static ConditionFactory patiently(String what) {
    return Awaitility.await(what)
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .atMost(LONGEST_WAIT);
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
    stopRegistry();
    killAll();
    brokers.close();
    disks.values().forEach(SmallDisk::close);
    Runtime.getRuntime().removeShutdownHook(cleanUp);
  }

  private ConsumerGroupDescription group() {
    var groups = Objects.requireNonNull(admin).describeConsumerGroups(List.of(GROUP)).all();
    return Cluster.await(groups).values().iterator().next();
  }

  private void killAll() {
    instances.values().forEach(JavaProcess::kill);
    brokers.killAll();
  }

  private static String instanceOf(MemberDescription member) {
    return member.clientId().substring(0, member.clientId().indexOf('-'));
  }
}
