package io.medley.server.cluster;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;

import io.medley.topology.TopicSpec;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the topics that exist and fits their retention, and creates those that are missing. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

  /** A topic that lacks one of these loses records. It can do without its other settings. */
  private static final Set<String> ESSENTIAL =
      Set.of(CLEANUP_POLICY_CONFIG, MAX_MESSAGE_BYTES_CONFIG);

  private static final Duration LONGEST_PROPAGATION = Duration.ofSeconds(10);
  private static final long POLL_MILLIS = 20;

  private final Admin admin;
  private final short replicas;
  private final TopicRetention retention;

  /**
   * Changes nothing yet.
   *
   * @param replicas the replication factor of a new topic; -1 leaves it to the broker
   */
  public TopicSetup(Admin admin, short replicas) {
    this.admin = admin;
    this.replicas = replicas;
    retention = new TopicRetention(admin);
  }

  /**
   * Changes nothing unless every existing topic is safe to use.
   *
   * @param own whether a topic's settings are Medley's to change, even where they were set by hand
   * @return a warning of the retention that could not be had, if any
   * @throws IOException naming each setting with which an existing topic would lose records
   */
  public Optional<String> ensure(List<TopicSpec> topics, Predicate<TopicSpec> own)
      throws IOException {
    Set<String> existing = Cluster.await(admin.listTopics().names());
    Map<TopicSpec, Config> found = new LinkedHashMap<>();
    for (TopicSpec topic : topics) {
      if (existing.contains(topic.name())) {
        describe(topic).ifPresent(actual -> found.put(topic, actual));
      }
    }
    requireEssentials(found);
    found.forEach((topic, actual) -> retention.fit(topic, actual, own.test(topic)));
    for (TopicSpec topic : topics) {
      if (!existing.contains(topic.name())) {
        create(topic);
      }
    }
    awaitKnown(topics.stream().map(TopicSpec::name).toList());
    return retention.report();
  }

  /** A broker hears of a new topic a moment after it has been created. */
  private void awaitKnown(List<String> topics) {
    Instant deadline = Instant.now().plus(LONGEST_PROPAGATION);
    while (Instant.now().isBefore(deadline)
        && !Cluster.await(admin.listTopics().names()).containsAll(topics)) {
      Utils.sleep(POLL_MILLIS);
    }
  }

  private Optional<Config> describe(TopicSpec topic) {
    try {
      return Optional.of(TopicConfigs.describe(admin, topic.name()));
    } catch (AuthorizationException e) {
      LOG.warn("No right to read the settings of {}; it needs {}", topic.name(), topic.configs());
      return Optional.empty();
    }
  }

  private static void requireEssentials(Map<TopicSpec, Config> topics) throws IOException {
    List<String> problems = new ArrayList<>();
    topics.forEach(
        (topic, actual) ->
            topic
                .configs()
                .forEach(
                    (name, needed) -> {
                      ConfigEntry entry = actual.get(name);
                      if (entry != null && entry.value() != null && !suits(entry, needed)) {
                        problems.add(
                            "the topic %s has %s=%s, but needs %s=%s"
                                .formatted(topic.name(), name, entry.value(), name, needed));
                      }
                    }));
    if (!problems.isEmpty()) {
      throw new IOException(
          String.join("\n", problems)
              + "\nChange that with kafka-configs.sh --alter, or choose other topics with topic.prefix");
    }
  }

  private static boolean suits(ConfigEntry entry, String needed) {
    return switch (entry.name()) {
      case CLEANUP_POLICY_CONFIG -> entry.value().equals(needed);
      case MAX_MESSAGE_BYTES_CONFIG -> Long.parseLong(entry.value()) >= Long.parseLong(needed);
      default -> true;
    };
  }

  private void create(TopicSpec topic) throws IOException {
    try {
      if (!request(topic, topic.configs(), false)) {
        Cluster.await(admin.createTopics(List.of(newTopic(topic, accepted(topic)))).all());
      }
    } catch (TopicExistsException e) {
      LOG.info("Another instance has just created {}", topic.name());
    } catch (ApiException e) {
      throw new IOException(
          "cannot create the topic %s (%s); put that right, or create it yourself with %s"
              .formatted(topic.name(), e.getMessage(), topic.configs()),
          e);
    }
  }

  /** Hosted clusters allow only some settings, or some values. This asks about each in turn. */
  private Map<String, String> accepted(TopicSpec topic) {
    Map<String, String> accepted = new HashMap<>(topic.configs());
    accepted.keySet().retainAll(ESSENTIAL);
    topic
        .configs()
        .forEach(
            (name, value) -> {
              if (accepted.putIfAbsent(name, value) == null && !request(topic, accepted, true)) {
                accepted.remove(name);
                retention.unmet(topic.name(), name, value);
              }
            });
    return accepted;
  }

  /** Asks for the topic, and returns false if the cluster objects to the settings. */
  private boolean request(TopicSpec topic, Map<String, String> configs, boolean onlyValidate) {
    CreateTopicsOptions options = new CreateTopicsOptions().validateOnly(onlyValidate);
    try {
      Cluster.await(admin.createTopics(List.of(newTopic(topic, configs)), options).all());
      return true;
    } catch (AuthorizationException e) {
      throw e;
    } catch (InvalidConfigurationException | InvalidRequestException | PolicyViolationException e) {
      LOG.info("Kafka refused {} with {}: {}", topic.name(), configs, e.getMessage());
      return false;
    }
  }

  private NewTopic newTopic(TopicSpec topic, Map<String, String> configs) {
    Optional<Short> factor = Optional.of(replicas).filter(count -> count > 0);
    return new NewTopic(topic.name(), Optional.of(topic.partitions()), factor).configs(configs);
  }
}
