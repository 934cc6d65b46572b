package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Ends a command at an exact record, as a kill would: Kafka has all that it sent before, and gets
 * no more. Kafka's clients pass an {@link Error} on, and no command catches this one.
 */
public final class Kill
    implements ProducerInterceptor<Object, Object>, ConsumerInterceptor<Object, Object> {
  private static final class Killed extends Error {}

  private static volatile String topic = "";
  private static volatile int records;

  private final AtomicInteger unconfirmed = new AtomicInteger();
  private int sent;

  /** Runs a command until it has sent so many records to the topic. */
  static void afterSending(int count, String to, Deployment service, Object... args)
      throws IOException {
    records = count;
    run("producer", to, service, args);
  }

  /** Runs a command until it is given records of the topic. */
  static void whileReading(String from, Deployment service, Object... args) throws IOException {
    run("consumer", from, service, args);
  }

  private static void run(String client, String at, Deployment service, Object... args)
      throws IOException {
    topic = at;
    Path config =
        Files.writeString(
            service.dataDir().resolveSibling("kill.properties"),
            client + ".interceptor.classes=" + Kill.class.getName());
    Object[] all = Stream.concat(Stream.of(args), Stream.of("--config", config)).toArray();
    assertThatThrownBy(() -> service.medley(all)).isInstanceOf(Killed.class);
  }

  @Override
  public ProducerRecord<Object, Object> onSend(ProducerRecord<Object, Object> record) {
    if (record.topic().equals(topic) && sent++ == records) {
      await().atMost(Deployment.PATIENCE).until(() -> unconfirmed.get() == 0);
      throw new Killed();
    }
    unconfirmed.incrementAndGet();
    return record;
  }

  @Override
  public void onAcknowledgement(RecordMetadata metadata, Exception failure) {
    unconfirmed.decrementAndGet();
  }

  @Override
  public ConsumerRecords<Object, Object> onConsume(ConsumerRecords<Object, Object> read) {
    if (read.records(topic).iterator().hasNext()) {
      throw new Killed();
    }
    return read;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> configs) {}

  @Override
  public void close() {}
}
