package io.medley.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Finds the dead letters of erased users and dropped catalogues, from the {@link
 * DeadLetterHeaders#ERASED} notices.
 */
public final class ErasureNotices {
  /**
   * What a notice is about. An item may have the same key as a user, so the topic is a part of it.
   */
  public record Subject(@Nullable Header topic, @Nullable ByteBuffer key) {
    /** That of a letter or a notice. A source's letter that names its user has no topic. */
    public static Subject of(ConsumerRecord<byte[], byte[]> record) {
      Header user = record.headers().lastHeader(DeadLetterHeaders.USER);
      if (user != null && user.value() != null) {
        return new Subject(null, ByteBuffer.wrap(user.value()));
      }
      return new Subject(
          record.headers().lastHeader(DeadLetterHeaders.TOPIC),
          record.key() == null ? null : ByteBuffer.wrap(record.key()));
    }
  }

  private final Map<Subject, Long> erasedAt = new HashMap<>();

  /** By catalogue. The notice of a drop has that name alone for its key. */
  private final Map<String, Long> droppedAt = new HashMap<>();

  /** Knows of no erasure yet. */
  public ErasureNotices() {}

  /** Takes any record of the dead-letter topic, and remembers it if it is a notice. */
  public void note(ConsumerRecord<byte[], byte[]> record) {
    if (record.headers().lastHeader(DeadLetterHeaders.ERASED) != null) {
      Subject subject = Subject.of(record);
      erasedAt.merge(subject, record.timestamp(), Math::max);
      erasedAt.merge(new Subject(null, subject.key()), record.timestamp(), Math::max);
      String key = textOf(subject);
      if (!key.isEmpty() && !key.contains("/")) {
        droppedAt.merge(key, record.timestamp(), Math::max);
      }
    }
  }

  /** Whether a record of this subject and time is a notice, or a letter that one has made void. */
  public boolean covers(Subject subject, long time) {
    Long erased = erasedAt.get(subject);
    Long dropped = droppedAt.isEmpty() ? null : droppedAt.get(textOf(subject).split("/", 2)[0]);
    return (erased != null && time <= erased) || (dropped != null && time <= dropped);
  }

  /** Forgets the notices from before this time. */
  public void forgetBefore(long time) {
    erasedAt.values().removeIf(erased -> erased < time);
    droppedAt.values().removeIf(dropped -> dropped < time);
  }

  private static String textOf(Subject subject) {
    return subject.key() == null ? "" : UTF_8.decode(subject.key().duplicate()).toString();
  }
}
