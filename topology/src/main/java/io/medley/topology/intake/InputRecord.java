package io.medley.topology.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** An input record as it arrived, and where: all that its dead letter would need. */
@Internal
public record InputRecord(
    String topic,
    int partition,
    long offset,
    byte @Nullable [] key,
    byte @Nullable [] value,
    List<Header> headers) {

  private static final int HEADER_OVERHEAD = 10;
  private static final int KEPT_OF_TOO_LARGE = 4 * Key.MAX_LENGTH;
  private static final int REASON_LENGTH = 1_000;

  /**
   * Carries the key as it was sent, where that was not plain text. It stays inside the topology.
   */
  private static final String SENT_KEY = "medley.sent.key";

  /** The record under another form of its key. Its dead letter still has the first form. */
  InputRecord withKey(byte @Nullable [] plain) {
    if (Arrays.equals(plain, key)) {
      return this;
    }
    Header[] more = new RecordHeaders(headers).add(SENT_KEY, key).toArray();
    return new InputRecord(topic, partition, offset, plain, value, List.of(more));
  }

  /** The record that a processor was given. */
  public static InputRecord of(RecordMetadata place, Record<byte[], byte[]> record) {
    return new InputRecord(
        place.topic(),
        place.partition(),
        place.offset(),
        record.key(),
        record.value(),
        List.of(record.headers().toArray()));
  }

  /** For a record that can no longer become a dead letter. */
  InputRecord keyOnly() {
    return new InputRecord(topic, partition, offset, key, null, List.of());
  }

  boolean hasHeader(String name) {
    return header(name) != null;
  }

  @Nullable Header header(String name) {
    for (Header header : headers) {
      if (header.key().equals(name)) {
        return header;
      }
    }
    return null;
  }

  /** The bytes of the key, the value and the headers. */
  public long size() {
    long size = length(key) + length(value);
    for (Header header : headers) {
      size += HEADER_OVERHEAD + header.key().getBytes(UTF_8).length + length(header.value());
    }
    return size;
  }

  /**
   * The dead letter. Of a record over the limit it holds only the start, since a write that the
   * broker refuses would abort the transaction on every try.
   */
  public Record<byte[], RoutedValue> deadLetter(String reason, int maxBytes, long now) {
    int last = headers.size() - 1;
    if (last >= 0 && headers.get(last).key().equals(SENT_KEY)) {
      return new InputRecord(
              topic, partition, offset, headers.get(last).value(), value, headers.subList(0, last))
          .toLetter(reason, maxBytes, now);
    }
    return toLetter(reason, maxBytes, now);
  }

  private Record<byte[], RoutedValue> toLetter(String reason, int maxBytes, long now) {
    boolean whole = size() <= maxBytes;
    Headers all = new RecordHeaders(whole ? headers : List.of());
    all.remove(DeadLetterHeaders.ERASED).remove(DeadLetterHeaders.USER);
    set(all, DeadLetterHeaders.TOPIC, topic);
    set(all, DeadLetterHeaders.PARTITION, partition);
    set(all, DeadLetterHeaders.OFFSET, offset);
    set(all, DeadLetterHeaders.REASON, Text.oneLine(reason, REASON_LENGTH));
    if (whole) {
      return new Record<>(key, RoutedValue.letter(value), now, all);
    }
    set(all, DeadLetterHeaders.TRUNCATED, size());
    return new Record<>(start(key), RoutedValue.letter(start(value)), now, all);
  }

  private static void set(Headers headers, String name, Object text) {
    headers.remove(name).add(name, text.toString().getBytes(UTF_8));
  }

  private static byte @Nullable [] start(byte @Nullable [] bytes) {
    return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, KEPT_OF_TOO_LARGE));
  }

  private static long length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }
}
