package io.medley.server.cluster;

import io.medley.schemas.DeadLetterHeaders;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Finds the dead letters of erased users, from the {@link DeadLetterHeaders#ERASED} notices. */
public final class ErasureNotices {
  /**
   * What a notice is about. An item may have the same key as a user, so the topic is a part of it.
   */
  public record Subject(@Nullable Header topic, @Nullable ByteBuffer key) {
    /** That of a letter or a notice. */
    public static Subject of(ConsumerRecord<byte[], byte[]> record) {
      return new Subject(
          record.headers().lastHeader(DeadLetterHeaders.TOPIC),
          record.key() == null ? null : ByteBuffer.wrap(record.key()));
    }
  }

  private final Map<Subject, Long> erasedAt = new HashMap<>();

  /** Knows of no erasure yet. */
  public ErasureNotices() {}

  /** Takes any record of the dead-letter topic, and remembers it if it is a notice. */
  public void note(ConsumerRecord<byte[], byte[]> record) {
    if (record.headers().lastHeader(DeadLetterHeaders.ERASED) != null) {
      erasedAt.merge(Subject.of(record), record.timestamp(), Math::max);
    }
  }

  /** Whether a record of this subject and time is a notice, or a letter that one has made void. */
  public boolean covers(Subject subject, long time) {
    Long erased = erasedAt.get(subject);
    return erased != null && time <= erased;
  }

  /** Forgets the notices from before this time. */
  public void forgetBefore(long time) {
    erasedAt.values().removeIf(erased -> erased < time);
  }
}
