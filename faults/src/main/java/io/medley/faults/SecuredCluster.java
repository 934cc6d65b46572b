package io.medley.faults;

import io.medley.server.cluster.Cluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.security.scram.ScramLoginModule;
import org.awaitility.core.ConditionTimeoutException;

/**
 * Three brokers that hold every topic three times. Instances sign in with SCRAM, have only the
 * rights that the manual lists, and each reach the brokers through a {@link Link}.
 */
final class SecuredCluster implements Brokers {
  static final List<Integer> NODES = List.of(1, 2, 3);
  static final String LOGIN_MODULE = ScramLoginModule.class.getName();

  // Timeouts are Kafka's own. Threads, buffers and partitions are few, to fit a small machine.
  private static final List<String> PROPERTIES =
      List.of(
          "process.roles=broker,controller",
          "default.replication.factor=3",
          "min.insync.replicas=2",
          "auto.create.topics.enable=false",
          "sasl.enabled.mechanisms=SCRAM-SHA-512",
          "authorizer.class.name=" + AuditingAuthorizer.class.getName(),
          "super.users=User:ANONYMOUS",
          "group.initial.rebalance.delay.ms=0",
          "offsets.topic.num.partitions=3",
          "transaction.state.log.num.partitions=3",
          "num.network.threads=1",
          "num.io.threads=2",
          "background.threads=2",
          "log.cleaner.dedupe.buffer.size=" + (16 << 20));

  private final Path folder;
  private final Timeouts timeouts;
  private final Jvm jvm;
  private final Path audit;
  private final Rights rights = Rights.listedIn(Checkout.operationsManual());
  private final ClusterPorts ports = new ClusterPorts(NODES, Stack.INSTANCE_NAMES);
  private final Admin admin = Admin.create(Map.of("bootstrap.servers", address()));
  private final Map<Integer, JavaProcess> running = new ConcurrentHashMap<>();
  private final String id = Uuid.randomUuid().toString();
  private final String password = UUID.randomUUID().toString();
  private boolean hasUser;

  SecuredCluster(Path folder, Timeouts timeouts, Jvm jvm) throws IOException {
    this.folder = folder;
    this.timeouts = timeouts;
    this.audit = folder.resolve("rights.log");
    this.jvm = jvm.with("-D" + AuditingAuthorizer.FILE + "=" + audit);
  }

  @Override
  public void start() throws IOException {
    for (int node : NODES) {
      if (!running.containsKey(node)) {
        running.put(node, launch(node));
      }
    }
    for (JavaProcess broker : running.values()) {
      Stack.patiently("a broker serves").until(() -> !broker.readyLine().isEmpty());
    }
    if (!hasUser) {
      createUser();
      hasUser = true;
    }
  }

  @Override
  public void awaitHealthy() {
    Stack.patiently("every replica is in sync")
        .ignoreExceptionsInstanceOf(RetriableException.class)
        .until(() -> partitions(topics()).stream().allMatch(p -> p.isr().size() == NODES.size()));
    // Kafka would do this itself within minutes.
    Cluster.await(admin.electLeaders(ElectionType.PREFERRED, null).partitions());
  }

  @Override
  public void killAll() {
    List.copyOf(running.keySet()).forEach(node -> release(node).kill());
  }

  @Override
  public String address() {
    return ports.address(ClusterPorts.TRUSTED);
  }

  @Override
  public List<String> settingsFor(String instance) {
    return List.of(
        "bootstrap.servers=" + ports.address(instance),
        "replication.factor=3",
        "security.protocol=SASL_PLAINTEXT",
        "sasl.mechanism=SCRAM-SHA-512",
        "sasl.jaas.config=%s required username=\"%s\" password=\"%s\";"
            .formatted(LOGIN_MODULE, Rights.USER, password));
  }

  Link link(String instance) {
    return ports.link(instance);
  }

  /** Stops watching a broker, so that the caller can end it. */
  JavaProcess release(int node) {
    return Objects.requireNonNull(running.remove(node));
  }

  int leaderOf(TopicPartition partition) {
    return partitions(Set.of(partition.topic())).get(partition.partition()).leader().id();
  }

  /** The broker that coordinates a transaction which is open now. */
  int transactionCoordinator() {
    var open = new ListTransactionsOptions().filterStates(Set.of(TransactionState.ONGOING));
    // The admin client fails this call once if it last looked at the brokers while one was down.
    TransactionListing transaction =
        Stack.patiently("a transaction is open")
            .ignoreException(KafkaException.class)
            .until(() -> Cluster.await(admin.listTransactions(open).all()), all -> !all.isEmpty())
            .iterator()
            .next();
    String name = transaction.transactionalId();
    return Cluster.await(admin.describeTransactions(List.of(name)).description(name))
        .coordinatorId();
  }

  /** Fails if an instance was denied anything, or if the manual lists a right that none used. */
  void verifyRights(PrintWriter out) throws IOException {
    try {
      // Streams first deletes repartitioned records after half a minute.
      Stack.patiently("the rights match")
          .atMost(Duration.ofMinutes(1))
          .until(() -> mismatchedRights().isEmpty());
    } catch (ConditionTimeoutException e) {
      throw new IllegalStateException("the manual's rights are wrong: " + mismatchedRights(), e);
    }
    out.printf(
        "used each of the manual's %s rights, and was denied nothing%n", rights.granted().size());
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    killAll();
    ports.close();
  }

  private List<String> mismatchedRights() throws IOException {
    return rights.mismatches(Files.readAllLines(audit));
  }

  private JavaProcess launch(int node) throws IOException {
    String name = "broker" + node;
    List<String> lines = new ArrayList<>(PROPERTIES);
    lines.add("node.id=" + node);
    lines.add("log.dirs=" + folder.resolve(name));
    lines.addAll(ports.propertiesOf(node));
    timeouts.broker().forEach((property, value) -> lines.add(property + "=" + value));
    Path file = Files.write(folder.resolve(name + ".properties"), lines);
    return new JavaProcess(folder, name, jvm, ClusterNode.class, List.of(file.toString(), id));
  }

  private void createUser() {
    var scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
    var user = new UserScramCredentialUpsertion(Rights.USER, scram, password);
    Cluster.await(admin.alterUserScramCredentials(List.of(user)).all());
    Cluster.await(admin.createAcls(rights.granted()).all());
  }

  private Set<String> topics() {
    return Cluster.await(admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
  }

  /** All but the registry's own, which has one replica. */
  private List<TopicPartitionInfo> partitions(Set<String> topics) {
    return Cluster.await(admin.describeTopics(topics).allTopicNames()).values().stream()
        .filter(topic -> !topic.name().equals("_medley_schemas"))
        .flatMap(topic -> topic.partitions().stream())
        .toList();
  }
}
