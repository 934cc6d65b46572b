package io.medley.app.embedded;

import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class InterruptedCommitTest {
  private static final String FIRST_SEGMENT = "00000000000000000000.log";
  private static final Map<String, String> SMALL_FILES = Map.of("log.index.size.max.bytes", "4096");

  // Many, so that a change of leader takes long enough for the commit to meet it.
  private static final int PARTITIONS = 300;

  @Test
  void aCommitThatAKillInterruptedIsFinishedAtTheNextStart(@TempDir Path folder) throws Exception {
    Path running = folder.resolve("running");
    Path killed = folder.resolve("killed");
    try (EmbeddedBroker broker = EmbeddedBroker.start(running, 0, SMALL_FILES)) {
      commitOneRecord(broker.address());
      try (var files = Files.walk(running)) {
        for (Path file : files.filter(f -> !f.toString().endsWith(".tmp")).toList()) {
          Files.copy(file, killed.resolve(running.relativize(file)));
        }
      }
    }
    // The commit is now decided, but neither marked in the topic nor recorded as complete.
    dropLastBatch(killed.resolve("sets-0").resolve(FIRST_SEGMENT));
    dropLastBatch(killed.resolve("__transaction_state-0").resolve(FIRST_SEGMENT));

    try (EmbeddedBroker broker = EmbeddedBroker.start(killed, 0, SMALL_FILES)) {
      assertThat(committedValues(broker.address())).containsExactly("kept");
    }
  }

  private static void commitOneRecord(String address) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", address));
        var producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", address, "transactional.id", "writer"),
                new StringSerializer(),
                new StringSerializer())) {
      admin.createTopics(List.of(new NewTopic("sets", PARTITIONS, (short) 1))).all().get();
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>("sets", 0, "key", "kept"));
      producer.commitTransaction();
      await()
          .until(
              () -> admin.describeTransactions(List.of("writer")).description("writer").get(),
              transaction -> transaction.state() == TransactionState.COMPLETE_COMMIT);
    }
  }

  /** A batch starts with its offset in eight bytes, and then the length of the rest in four. */
  private static void dropLastBatch(Path segment) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(segment));
    int last = 0;
    for (int start = 0; start < bytes.limit(); start += 12 + bytes.getInt(start + 8)) {
      last = start;
    }
    try (FileChannel channel = FileChannel.open(segment, WRITE)) {
      channel.truncate(last);
    }
  }

  private static List<String> committedValues(String address) {
    List<String> values = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", address, "isolation.level", "read_committed"),
            new StringDeserializer(),
            new StringDeserializer())) {
      TopicPartition partition = new TopicPartition("sets", 0);
      consumer.assign(List.of(partition));
      consumer.seek(partition, 0);
      consumer.poll(Duration.ofSeconds(15)).forEach(record -> values.add(record.value()));
    }
    return values;
  }
}
