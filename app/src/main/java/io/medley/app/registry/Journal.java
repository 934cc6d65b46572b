package io.medley.app.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** The registry's storage: JSON entries in a compacted topic. */
final class Journal implements AutoCloseable {
  private static final String TOPIC = "_medley_schemas";
  private static final int FORMAT = 1;
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<String, Object> connection;
  private final Producer<String, String> producer;

  Journal(String bootstrapServers) throws IOException, InterruptedException {
    connection = Map.of("bootstrap.servers", bootstrapServers, "enable.metrics.push", false);
    createTopic();
    producer = new KafkaProducer<>(connection, new StringSerializer(), new StringSerializer());
  }

  /** The latest entry of every key, in no order. */
  Collection<JsonNode> read() throws IOException {
    Map<String, JsonNode> entries = new HashMap<>();
    List<TopicPartition> only = List.of(new TopicPartition(TOPIC, 0));
    Instant deadline = Instant.now().plus(PATIENCE);
    try (Consumer<String, String> consumer =
        new KafkaConsumer<>(connection, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(only);
      consumer.seekToEnd(only);
      long end = consumer.position(only.get(0));
      consumer.seekToBeginning(only);
      while (consumer.position(only.get(0)) < end) {
        if (Instant.now().isAfter(deadline)) {
          throw new IOException("the registry could not read its topic " + TOPIC);
        }
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(100))) {
          if (record.value() == null) {
            entries.remove(record.key());
          } else {
            entries.put(record.key(), parse(record));
          }
        }
      }
    }
    return entries.values();
  }

  /** Returns once the entry is on disk; null removes the key. */
  void write(String key, @Nullable Map<String, ?> fields) {
    String value = null;
    if (fields != null) {
      value = JSON.<ObjectNode>valueToTree(fields).put("format", FORMAT).toString();
    }
    try {
      producer.send(new ProducerRecord<>(TOPIC, key, value)).get();
    } catch (ExecutionException e) {
      throw new RegistryError(RegistryError.STORE_FAILED, "Kafka refused: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RegistryError(RegistryError.STORE_FAILED, "The registry is stopping");
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }

  private static JsonNode parse(ConsumerRecord<String, String> record) throws IOException {
    String problem = "offset " + record.offset() + " of " + TOPIC + " is not in format " + FORMAT;
    try {
      JsonNode entry = JSON.readTree(record.value());
      if (entry.path("format").asInt() != FORMAT) {
        throw new IOException(problem + "; use the newer Medley that wrote it");
      }
      return entry;
    } catch (JsonProcessingException e) {
      throw new IOException(problem, e);
    }
  }

  private void createTopic() throws IOException, InterruptedException {
    NewTopic topic =
        new NewTopic(TOPIC, 1, (short) 1)
            .configs(Map.of("cleanup.policy", "compact", "flush.messages", "1"));
    try (Admin admin = Admin.create(connection)) {
      admin.createTopics(List.of(topic)).all().get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw new IOException("the registry could not create its topic: " + e.getMessage(), e);
      }
    }
  }
}
