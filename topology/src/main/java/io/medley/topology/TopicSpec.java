package io.medley.topology;

import java.util.Map;

/**
 * A topic that must exist before the topology starts. Kafka Streams makes its internal ones itself.
 *
 * @param name its name
 * @param partitions how many partitions to create it with; an existing topic may have any number
 * @param configs the topic settings to create it with
 */
public record TopicSpec(String name, int partitions, Map<String, String> configs) {
  /** Copies the settings. */
  public TopicSpec {
    configs = Map.copyOf(configs);
  }
}
