package io.medley.server.cluster;

import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import io.medley.topology.TopicSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ConfigEntry.ConfigSource;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.ApiException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings the retention of existing topics to what the erasure deadline and a long stop need, and
 * reports the settings that it cannot have.
 */
final class TopicRetention {
  private static final Logger LOG = LoggerFactory.getLogger(TopicRetention.class);

  /** The settings that say how long a topic keeps records. */
  private static final List<String> SETTINGS =
      List.of(
          RETENTION_MS_CONFIG,
          DELETE_RETENTION_MS_CONFIG,
          SEGMENT_MS_CONFIG,
          MAX_COMPACTION_LAG_MS_CONFIG);

  private final Admin admin;
  private final Map<String, Map<String, String>> unmetByTopic = new TreeMap<>();

  TopicRetention(Admin admin) {
    this.admin = admin;
  }

  /** Only the topics that name users limit the age of their segments. */
  static boolean namesUsers(TopicSpec topic) {
    return topic.configs().containsKey(SEGMENT_MS_CONFIG);
  }

  /**
   * Changes the settings that do not suit, except those that an administrator has chosen.
   *
   * @param own whether the values on the topic itself are Medley's, and no administrator's
   */
  void fit(TopicSpec topic, Config actual, boolean own) {
    for (String name : SETTINGS) {
      String wanted = topic.configs().get(name);
      ConfigEntry entry = actual.get(name);
      if (wanted != null && !suits(entry, millis(wanted), namesUsers(topic))) {
        boolean chosen = entry != null && isChosen(entry, millis(wanted), own);
        if (chosen || !tryToSet(topic.name(), name, wanted)) {
          unmet(topic.name(), name, wanted);
        }
      }
    }
  }

  /** Notes that the topic has to do without this one of its settings. */
  void unmet(String topic, String name, String wanted) {
    if (SETTINGS.contains(name)) {
      unmetByTopic.computeIfAbsent(topic, unused -> new TreeMap<>()).put(name, wanted);
    }
  }

  /** What to tell the operator; empty if every topic has its settings. */
  Optional<String> report() {
    if (unmetByTopic.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "Some topics lack the retention that Medley needs, so an erased user's records may"
            + " outlast erasure.deadline, or a long stop may lose input. The cluster refused these"
            + " settings, or the topic has a value of its own:"
            + unmetByTopic.entrySet().stream()
                .map(topic -> "\n" + TopicConfigs.command(topic.getKey(), topic.getValue()))
                .collect(Collectors.joining()));
  }

  /** Whether records stay long enough for a stop and, if they name users, not for too long. */
  private static boolean suits(@Nullable ConfigEntry entry, long wanted, boolean namesUsers) {
    if (entry == null || entry.value() == null) {
      return false;
    }
    long value = millis(entry.value());
    boolean keepsRecords = entry.name().endsWith(RETENTION_MS_CONFIG);
    // Two of the default's three weeks.
    boolean tooShort = keepsRecords && value < wanted / 3 * 2;
    boolean tooLong = value > wanted && namesUsers;
    return !tooShort && !tooLong;
  }

  /** A log that the broker keeps for longer is somebody's archive, which a change would destroy. */
  private static boolean isChosen(ConfigEntry entry, long wanted, boolean own) {
    if (entry.source() == ConfigSource.DYNAMIC_TOPIC_CONFIG) {
      return !own;
    }
    return entry.source() != ConfigSource.DEFAULT_CONFIG
        && entry.name().equals(RETENTION_MS_CONFIG)
        && entry.value() != null
        && millis(entry.value()) > wanted;
  }

  private boolean tryToSet(String topic, String name, String value) {
    try {
      if (TopicRights.isKnownToLack(admin, topic, AclOperation.ALTER_CONFIGS)) {
        return false;
      }
      TopicConfigs.set(admin, topic, name, value);
      return true;
    } catch (ApiException e) {
      LOG.info("Kafka refused {} on {}: {}", name, topic, e.getMessage());
      return false;
    }
  }

  /** A negative time means for ever. */
  private static long millis(String value) {
    long millis = Long.parseLong(value.strip());
    return millis < 0 ? Long.MAX_VALUE : millis;
  }
}
