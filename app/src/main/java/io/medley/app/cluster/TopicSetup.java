package io.medley.app.cluster;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;

import io.medley.topology.TopicSpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics that are missing. It never changes one that exists. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

  private TopicSetup() {}

  /**
   * Checks the topics that exist, and then creates the others.
   *
   * @param replicas the replication factor of a new topic; -1 leaves it to the broker
   * @throws IOException naming each setting with which an existing topic would lose records
   */
  public static void ensure(Admin admin, List<TopicSpec> topics, short replicas)
      throws IOException {
    Set<String> existing = Cluster.await(admin.listTopics().names());
    List<String> problems = new ArrayList<>();
    for (TopicSpec topic : topics) {
      if (existing.contains(topic.name())) {
        problems.addAll(problems(admin, topic));
      }
    }
    if (!problems.isEmpty()) {
      throw new IOException(
          String.join("\n", problems)
              + "\nChange that with kafka-configs.sh --alter, or choose other topics with topic.prefix");
    }
    for (TopicSpec topic : topics) {
      if (!existing.contains(topic.name())) {
        create(admin, topic, replicas);
      }
    }
  }

  private static void create(Admin admin, TopicSpec topic, short replicas) throws IOException {
    Optional<Short> factor = Optional.of(replicas).filter(count -> count > 0);
    NewTopic wanted =
        new NewTopic(topic.name(), Optional.of(topic.partitions()), factor)
            .configs(topic.configs());
    try {
      Cluster.await(admin.createTopics(List.of(wanted)).all());
    } catch (TopicExistsException e) {
      LOG.info("Another instance has just created {}", topic.name());
    } catch (ApiException e) {
      throw new IOException(
          "cannot create the topic %s (%s); put that right, or create it yourself with %s"
              .formatted(topic.name(), e.getMessage(), topic.configs()),
          e);
    }
  }

  private static List<String> problems(Admin admin, TopicSpec topic) {
    Config actual;
    try {
      actual = TopicConfigs.describe(admin, topic.name());
    } catch (AuthorizationException e) {
      LOG.warn("No right to read the settings of {}; it needs {}", topic.name(), topic.configs());
      return List.of();
    }
    List<String> problems = new ArrayList<>();
    topic
        .configs()
        .forEach(
            (name, needed) -> {
              ConfigEntry entry = actual.get(name);
              if (entry != null && entry.value() != null && !suits(name, entry.value(), needed)) {
                problems.add(
                    "the topic %s has %s=%s, but needs %s=%s"
                        .formatted(topic.name(), name, entry.value(), name, needed));
              }
            });
    return problems;
  }

  private static boolean suits(String name, String value, String needed) {
    return switch (name) {
      case CLEANUP_POLICY_CONFIG -> value.equals(needed);
      case MAX_MESSAGE_BYTES_CONFIG -> Long.parseLong(value) >= Long.parseLong(needed);
      default -> true;
    };
  }
}
