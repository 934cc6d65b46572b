package io.medley.topology.store;

import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;

import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks Kafka whether a changelog still holds every tombstone that a store has yet to read. */
@Internal
public final class Changelogs {
  private static final Logger LOG = LoggerFactory.getLogger(Changelogs.class);

  /** Kafka's default, which is assumed of a broker that does not report its own. */
  public static final Duration KAFKAS_TOMBSTONE_RETENTION = Duration.ofDays(1);

  private Changelogs() {}

  /** How long a topic with these settings keeps a tombstone. */
  public static long tombstoneRetentionMillis(Config topic) {
    ConfigEntry entry = topic.get(DELETE_RETENTION_MS_CONFIG);
    if (entry == null || entry.value() == null) {
      return KAFKAS_TOMBSTONE_RETENTION.toMillis();
    }
    long millis = Long.parseLong(entry.value());
    // A negative time is Redpanda's way to say that tombstones stay for ever.
    return millis < 0 ? Long.MAX_VALUE : millis;
  }

  /**
   * Whether it is safe to go on reading the changelog. When Kafka does not say, it is not.
   *
   * @param streamsConfig the properties of Kafka Streams
   * @param applied the offset of the last record that the store holds
   */
  static boolean canResume(
      Map<String, Object> streamsConfig, TopicPartition changelog, long applied) {
    Admin admin = Admin.create(adminConfig(streamsConfig));
    try {
      if (missedNothing(admin, changelog, applied) || isRecent(admin, changelog, applied)) {
        return true;
      }
      LOG.warn("Rebuilding the store of {}: it may have missed deletions", changelog);
    } catch (ExecutionException e) {
      LOG.warn("Rebuilding the store of {}, as its age is unknown: {}", changelog, e.getMessage());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      admin.close(Duration.ZERO);
    }
    return false;
  }

  private static boolean missedNothing(Admin admin, TopicPartition changelog, long applied)
      throws ExecutionException, InterruptedException {
    long afterItsCommitMarker = applied + 2;
    return offset(admin, changelog, OffsetSpec.latest()) <= afterItsCommitMarker;
  }

  /**
   * If the store holds a record that is younger than the tombstones' retention, so is every record
   * that it lacks. Half of the retention is left as the time to read them.
   */
  private static boolean isRecent(Admin admin, TopicPartition changelog, long applied)
      throws ExecutionException, InterruptedException {
    long since = Math.max(0, System.currentTimeMillis() - retentionMillis(admin, changelog) / 2);
    long firstRecent = offset(admin, changelog, OffsetSpec.forTimestamp(since));
    return firstRecent >= 0 && firstRecent <= applied;
  }

  private static long retentionMillis(Admin admin, TopicPartition changelog)
      throws ExecutionException, InterruptedException {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, changelog.topic());
    Config config =
        Objects.requireNonNull(admin.describeConfigs(List.of(topic)).all().get().get(topic));
    return tombstoneRetentionMillis(config);
  }

  private static long offset(Admin admin, TopicPartition changelog, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    return admin.listOffsets(Map.of(changelog, which)).partitionResult(changelog).get().offset();
  }

  private static Map<String, Object> adminConfig(Map<String, Object> streamsConfig) {
    Map<String, Object> config = new HashMap<>(streamsConfig);
    streamsConfig.forEach(
        (name, value) -> {
          if (name.startsWith(StreamsConfig.ADMIN_CLIENT_PREFIX)) {
            config.put(name.substring(StreamsConfig.ADMIN_CLIENT_PREFIX.length()), value);
          }
        });
    config.remove(AdminClientConfig.CLIENT_ID_CONFIG);
    config.put(AdminClientConfig.ENABLE_METRICS_PUSH_CONFIG, false);
    return config;
  }
}
