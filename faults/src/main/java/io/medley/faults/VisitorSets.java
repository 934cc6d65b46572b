package io.medley.faults;

import io.medley.schemas.Key;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.Selection;
import io.medley.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serde;

/** Follows the sets that are committed for visitors, whose names are numbers. */
final class VisitorSets implements AutoCloseable {

  private final Stack stack;
  private final String keyPrefix;
  private final Consumer<byte[], byte[]> consumer;
  private final BitSet served = new BitSet();
  private final BitSet showing = new BitSet();
  private final String watched;
  private final Serde<Selection> selections;

  /** It also notes whose last set shows the watched item. */
  VisitorSets(Stack stack, Key feed, String watched) {
    this.stack = stack;
    this.watched = watched;
    keyPrefix = feed + "/";
    selections =
        RecordSerde.of(Selection.class, Map.of("schema.registry.url", stack.registryUrl()));
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            stack.kafka(),
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "max.poll.records",
            10_000);
    consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    String topic = Topics.DEFAULT.selections();
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(one -> new TopicPartition(topic, one.partition()))
            .toList());
  }

  /** Waits until so many visitors have a set. */
  void awaitServed(int visitors) {
    awaitZero("visitors have no set", () -> visitors - served.cardinality());
  }

  /** Waits until no set shows the watched item. */
  void awaitWatchedGone() {
    awaitZero("sets show a deleted item", this::showingWatched);
  }

  /** Some of those whose set shows the watched item, spread evenly over them. */
  List<Integer> sampleShowingWatched(int most) {
    int[] all = showing.stream().toArray();
    int count = Math.min(most, all.length);
    return IntStream.range(0, count)
        .mapToObj(place -> all[(int) ((long) place * all.length / count)])
        .toList();
  }

  int showingWatched() {
    return showing.cardinality();
  }

  @Override
  public void close() {
    consumer.close();
  }

  /** It may take long, but must not stand still. */
  private void awaitZero(String what, IntSupplier left) {
    while (left.getAsInt() > 0) {
      int before = left.getAsInt();
      stack.await(
          "fewer than " + before + " " + what,
          () -> {
            consumer.poll(Duration.ofMillis(100)).forEach(this::note);
            return left.getAsInt() < before;
          });
    }
  }

  private void note(ConsumerRecord<byte[], byte[]> record) {
    String key = new String(record.key(), StandardCharsets.UTF_8);
    if (key.startsWith(keyPrefix) && record.value() != null) {
      int visitor = Integer.parseInt(key.substring(keyPrefix.length()));
      served.set(visitor);
      showing.set(
          visitor,
          selections.deserializer().deserialize(record.topic(), record.value()).getItems().stream()
              .anyMatch(item -> item.getId().equals(watched)));
    }
  }
}
