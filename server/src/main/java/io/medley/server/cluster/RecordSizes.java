package io.medley.server.cluster;

import static org.apache.kafka.clients.producer.ProducerConfig.BUFFER_MEMORY_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.MAX_REQUEST_SIZE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;

import io.medley.solvers.Internal;
import io.medley.topology.TopicSpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the size limits of topics and of the producer in step when {@code max.record.bytes}
 * changes. A write that either refuses would abort its transaction on every try.
 */
@Internal
public final class RecordSizes {
  private static final Logger LOG = LoggerFactory.getLogger(RecordSizes.class);

  private RecordSizes() {}

  /**
   * Raises the limit of each internal topic to the one that Streams would create it with now. If
   * the limit used to be higher, the stores may hold larger records, and then it raises the
   * producer's limit in the properties.
   *
   * @throws IOException with the commands to run, if Medley may not change the topics
   */
  public static void fitInternal(Admin admin, List<String> topics, Properties streams)
      throws IOException {
    long needed = number(streams.get(StreamsConfig.topicPrefix(MAX_MESSAGE_BYTES_CONFIG)));
    long largest = needed;
    List<String> tooSmall = new ArrayList<>();
    for (String topic : topics) {
      long limit = limit(admin, topic, needed);
      largest = Math.max(largest, limit);
      if (limit < needed) {
        tooSmall.add(topic);
      }
    }
    raise(admin, tooSmall, needed);
    if (largest > needed) {
      atLeast(streams, MAX_REQUEST_SIZE_CONFIG, largest);
      atLeast(streams, BUFFER_MEMORY_CONFIG, 2 * largest);
    }
  }

  /** Raises the limits of the topics that exist, on a broker that has no other administrator. */
  public static void fitOwn(Admin admin, List<TopicSpec> topics) throws IOException {
    Set<String> existing = Cluster.await(admin.listTopics().names());
    for (TopicSpec topic : topics) {
      long needed = number(topic.configs().getOrDefault(MAX_MESSAGE_BYTES_CONFIG, "0"));
      if (existing.contains(topic.name()) && limit(admin, topic.name(), needed) < needed) {
        raise(admin, List.of(topic.name()), needed);
      }
    }
  }

  private static void raise(Admin admin, List<String> topics, long bytes) throws IOException {
    Map<String, String> limit = Map.of(MAX_MESSAGE_BYTES_CONFIG, Long.toString(bytes));
    try {
      for (String topic : topics) {
        TopicConfigs.set(admin, topic, MAX_MESSAGE_BYTES_CONFIG, Long.toString(bytes));
      }
    } catch (ApiException e) {
      throw new IOException(
          "max.record.bytes needs larger topics, but Kafka does not let Medley change them (%s). Lower it again, or run:"
                  .formatted(e.getMessage())
              + topics.stream()
                  .map(topic -> "\n" + TopicConfigs.command(topic, limit))
                  .collect(Collectors.joining()),
          e);
    }
  }

  private static long limit(Admin admin, String topic, long needed) {
    try {
      ConfigEntry entry = TopicConfigs.describe(admin, topic).get(MAX_MESSAGE_BYTES_CONFIG);
      return entry == null || entry.value() == null ? needed : number(entry.value());
    } catch (AuthorizationException e) {
      LOG.warn("No right to read the settings of {}; it needs max.message.bytes={}", topic, needed);
      return needed;
    }
  }

  private static void atLeast(Properties properties, String name, long least) {
    properties.put(name, Long.toString(Math.max(least, number(properties.getOrDefault(name, 0)))));
  }

  private static long number(@Nullable Object value) {
    return Long.parseLong(String.valueOf(value).strip());
  }
}
