package io.medley.server.cluster;

import io.medley.schemas.Durations;
import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;

/** A connection to a Kafka cluster that is known to be reachable. */
public final class Cluster implements AutoCloseable {
  private final Admin admin;
  private final String id;

  private Cluster(Admin admin, String id) {
    this.admin = admin;
    this.id = id;
  }

  /** Connects, or throws with advice on what to check. */
  public static Cluster connect(Settings settings) throws IOException {
    String address = settings.text(Settings.BOOTSTRAP_SERVERS);
    Duration timeout = settings.connectTimeout();
    DescribeClusterOptions options =
        new DescribeClusterOptions().timeoutMs((int) Math.min(timeout.toMillis(), 1 << 30));
    Admin admin = Admin.create(settings.client("admin"));
    try {
      return new Cluster(admin, await(admin.describeCluster(options).clusterId()));
    } catch (KafkaException e) {
      admin.close(Duration.ZERO);
      if (e instanceof TimeoutException) {
        throw new IOException(
            "no answer from Kafka at %s in %s; start it (medley run has one built in), or check --bootstrap-servers and security.protocol"
                .formatted(address, Durations.format(timeout)),
            e);
      } else if (e instanceof AuthenticationException) {
        throw new IOException(
            "Kafka at %s refused the connection (%s); check the sasl.* and ssl.* settings"
                .formatted(address, e.getMessage()),
            e);
      }
      throw e;
    }
  }

  /** The result of a client's call, or the {@link KafkaException} that it failed with. */
  public static <T> T await(Future<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Asks the cluster about one topic, and fails as {@link #await} does. */
  @Internal
  public static TopicDescription describe(Admin admin, String topic) {
    return await(admin.describeTopics(List.of(topic)).allTopicNames()).values().iterator().next();
  }

  /** Every partition of these topics. */
  public static List<TopicPartition> partitions(Admin admin, Collection<String> topics) {
    return await(admin.describeTopics(topics).allTopicNames()).values().stream()
        .flatMap(
            topic ->
                topic.partitions().stream()
                    .map(info -> new TopicPartition(topic.name(), info.partition())))
        .toList();
  }

  /** One offset of each partition; -1 where it has no such offset. */
  public static Map<TopicPartition, Long> offsets(
      Admin admin, Collection<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    partitions.forEach(partition -> asked.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listOffsets(asked).all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  /** The offset that the group reads next, in each partition where it has committed one. */
  public static Map<TopicPartition, Long> committed(Admin admin, String group) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
        .forEach((partition, next) -> offsets.put(partition, next.offset()));
    return offsets;
  }

  /** The admin client, which closes with this object. */
  public Admin admin() {
    return admin;
  }

  /** The cluster's unique id. */
  public String id() {
    return id;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
