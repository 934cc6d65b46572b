package io.medley.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.server.cluster.ErasureNotices.Subject;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class ErasureNoticesTest {
  private final ErasureNotices notices = new ErasureNotices();

  @Test
  void aNoticeHidesASourcesLettersAboutItsUserButNoItemOfThatName() {
    notices.note(record("medley.feedback", "shop/ann", DeadLetterHeaders.ERASED, "true"));

    assertThat(hidden(record("db.orders", "7", DeadLetterHeaders.USER, "shop/ann"))).isTrue();
    assertThat(hidden(record("db.orders", "8", DeadLetterHeaders.USER, "shop/bob"))).isFalse();
    assertThat(hidden(record("medley.items", "shop/ann", DeadLetterHeaders.REASON, "bad")))
        .isFalse();
  }

  private boolean hidden(ConsumerRecord<byte[], byte[]> letter) {
    return notices.covers(Subject.of(letter), letter.timestamp());
  }

  private static ConsumerRecord<byte[], byte[]> record(
      String from, String key, String header, String value) {
    var record = new ConsumerRecord<byte[], byte[]>("letters", 0, 0, key.getBytes(UTF_8), null);
    record
        .headers()
        .add(DeadLetterHeaders.TOPIC, from.getBytes(UTF_8))
        .add(header, value.getBytes(UTF_8));
    return record;
  }
}
