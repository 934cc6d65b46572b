package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Feedback;
import io.medley.schemas.RecordSerde;
import io.medley.server.cluster.Tail;
import io.medley.server.settings.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A deployment's topics as bytes. */
record RawTopics(Deployment service) {
  void send(String topic, String key, byte[] value, Header... headers)
      throws ExecutionException, InterruptedException {
    Map<String, Object> config = Map.of("bootstrap.servers", service.kafka());
    try (var producer =
        new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(topic, null, key, value, List.of(headers))).get();
    }
  }

  void create(String topic, int partitions) throws ExecutionException, InterruptedException {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", service.kafka()))) {
      admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1))).all().get();
    }
  }

  void configure(String topic, String name, String value)
      throws ExecutionException, InterruptedException {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", service.kafka()))) {
      AlterConfigOp change =
          new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
      admin
          .incrementalAlterConfigs(
              Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(change)))
          .all()
          .get();
    }
  }

  List<Feedback> feedback(String topic, String key) {
    try (var serde =
        RecordSerde.of(Feedback.class, Map.of("schema.registry.url", service.registry()))) {
      return values(topic, key).stream()
          .map(value -> serde.deserializer().deserialize(topic, value))
          .toList();
    }
  }

  /** The key's committed values, oldest first. */
  List<byte[]> values(String topic, String key) {
    return values(topic, key, IsolationLevel.READ_COMMITTED);
  }

  List<byte[]> values(String topic, String key, IsolationLevel isolation) {
    return records(topic, key, isolation).stream().map(ConsumerRecord::value).toList();
  }

  /** The latest value of each key that has one, as text. */
  Collection<String> latestValues(String topic) {
    Map<String, String> latest = new HashMap<>();
    read(
        topic,
        IsolationLevel.READ_COMMITTED,
        record ->
            latest.compute(
                new String(record.key(), UTF_8),
                (key, old) -> record.value() == null ? null : new String(record.value(), UTF_8)));
    return latest.values();
  }

  /** The partitions that hold committed records of the key. */
  List<Integer> partitions(String topic, String key) {
    return records(topic, key, IsolationLevel.READ_COMMITTED).stream()
        .map(ConsumerRecord::partition)
        .distinct()
        .toList();
  }

  private List<ConsumerRecord<byte[], byte[]>> records(
      String topic, String key, IsolationLevel isolation) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    read(
        topic,
        isolation,
        record -> {
          if (record.key() != null && new String(record.key(), UTF_8).equals(key)) {
            records.add(record);
          }
        });
    return records;
  }

  private void read(
      String topic, IsolationLevel isolation, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    Settings settings = Settings.defaults().with(Settings.BOOTSTRAP_SERVERS, service.kafka());
    try (Tail tail = new Tail(settings, topic, isolation)) {
      tail.readToEnd(reader);
    }
  }
}
