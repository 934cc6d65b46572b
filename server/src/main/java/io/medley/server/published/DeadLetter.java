package io.medley.server.published;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Text;
import java.util.Locale;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A dead letter, cut down to what a person needs.
 *
 * @param id sorts by time
 * @param at when it was refused, in milliseconds since 1970
 * @param topic where the original is, with {@code partition} and {@code offset}
 * @param value the start of the value; null for a deletion or for Avro
 */
public record DeadLetter(
    String id,
    long at,
    String key,
    String reason,
    String topic,
    long partition,
    long offset,
    @Nullable String value) {
  private static final int SHOWN = 200;
  private static final int LONGEST_REASON = 2_000;

  static DeadLetter of(ConsumerRecord<byte[], byte[]> letter) {
    byte[] value = letter.value();
    boolean avro = value != null && value.length > 0 && (value[0] == 0 || value[0] == 1);
    return new DeadLetter(
        String.format(
            Locale.ROOT, "%014d-%d-%012d", letter.timestamp(), letter.partition(), letter.offset()),
        letter.timestamp(),
        start(letter.key(), SHOWN),
        header(letter, DeadLetterHeaders.REASON),
        header(letter, DeadLetterHeaders.TOPIC),
        number(header(letter, DeadLetterHeaders.PARTITION)),
        number(header(letter, DeadLetterHeaders.OFFSET)),
        value == null || avro ? null : start(value, SHOWN));
  }

  private static String header(ConsumerRecord<?, ?> letter, String name) {
    Header header = letter.headers().lastHeader(name);
    return header == null ? "" : start(header.value(), LONGEST_REASON);
  }

  private static long number(String text) {
    return text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
  }

  private static String start(byte @Nullable [] bytes, int most) {
    return bytes == null
        ? ""
        : Text.oneLine(new String(bytes, 0, Math.min(bytes.length, 4 * most + 4), UTF_8), most);
  }
}
