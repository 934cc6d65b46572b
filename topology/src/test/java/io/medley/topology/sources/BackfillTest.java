package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.intake.InputRecord;
import io.medley.topology.store.PrefixedStore;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class BackfillTest {
  private static final Source SOURCE = new Source("second", "t", "shop", List.of(), null);
  private static final TopicPartition PARTITION = new TopicPartition("t", 0);
  private static final int RECORDS = 3;
  private static final long SENT_AT = 100;

  private final PrefixedStore store = new PrefixedStore(new SourceRig().store, "").in("second");

  @Test
  void eachRecordIsReadOnceOverARestart() {
    Backfill first = open(RECORDS);
    assertThat(first.poll(0)).map(record -> record.origin().offset()).containsExactly(0L, 1L);
    assertThat(first.covers(live(7, SENT_AT))).isTrue();

    Backfill second = open(0);
    assertThat(second.poll(0)).map(record -> record.origin().offset()).containsExactly(2L);
    assertThat(second.poll(0)).isEmpty();

    Backfill done = open(RECORDS);
    assertThat(done.isDone()).isTrue();
    assertThat(done.covers(live(2, SENT_AT))).isTrue();
    assertThat(done.covers(live(3, SENT_AT))).isFalse();
    assertThat(done.covers(live(0, SENT_AT + 1))).as("in a topic made anew").isFalse();
  }

  @Test
  void aSourceThatComesBackReadsWhatTheOthersReadMeanwhile() {
    offsets(0).advanceTo(Map.of(0, 2L));

    assertThat(open(2)).isNull();
    assertThat(open(RECORDS).poll(0)).map(record -> record.origin().offset()).containsExactly(2L);
  }

  @Test
  void aSourceOfAnEarlierReleaseOrAnUnreadTopicHasMissedNothing() {
    assertThat(open(0)).isNull();
    store.mark("state", true);
    assertThat(open(RECORDS)).isNull();
  }

  private Backfill open(long readByGroup) {
    return Backfill.of(SOURCE, store, offsets(readByGroup).startOfGap(), BackfillTest::consumer);
  }

  private SourceOffsets offsets(long readByGroup) {
    return new SourceOffsets("t", store, Map.of(PARTITION, readByGroup));
  }

  private static SourceRecord live(long offset, long sentAt) {
    return new SourceRecord(new InputRecord("t", 0, offset, null, null, List.of()), sentAt);
  }

  /** Its first poll gives two records from its position on. */
  private static Consumer<byte[], byte[]> consumer() {
    MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("earliest");
    consumer.updatePartitions("t", List.of(new PartitionInfo("t", 0, null, null, null)));
    consumer.updateEndOffsets(Map.of(PARTITION, (long) RECORDS));
    consumer.schedulePollTask(
        () -> {
          long from = consumer.position(PARTITION);
          for (long offset = from; offset < Math.min(RECORDS, from + 2); offset++) {
            consumer.addRecord(
                new ConsumerRecord<>(
                    "t",
                    0,
                    offset,
                    SENT_AT,
                    TimestampType.CREATE_TIME,
                    0,
                    0,
                    null,
                    "{}".getBytes(UTF_8),
                    new RecordHeaders(),
                    Optional.empty()));
          }
        });
    return consumer;
  }
}
