package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;

/**
 * A record of the dead-letter topic. Anyone may have written it, so any header may be absent or
 * malformed.
 */
@Internal
public record Letter(ConsumerRecord<byte[], byte[]> record) {
  private static final Set<String> ADDED =
      Set.of(
          DeadLetterHeaders.TOPIC,
          DeadLetterHeaders.PARTITION,
          DeadLetterHeaders.OFFSET,
          DeadLetterHeaders.REASON,
          DeadLetterHeaders.TRUNCATED);

  // Plain JSON lets through characters that a terminal acts on.
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  /** Its own partition and offset. */
  public String id() {
    return record.partition() + ":" + record.offset();
  }

  /** Empty if it has none. */
  public String key() {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  /** Why it was refused; empty if that is not known. */
  public String reason() {
    return header(DeadLetterHeaders.REASON);
  }

  /** Empty if it is not known. */
  public String sourceTopic() {
    return header(DeadLetterHeaders.TOPIC);
  }

  /** Negative if it is not known. */
  public int sourcePartition() {
    return (int) number(DeadLetterHeaders.PARTITION, 9);
  }

  /** Negative if it is not known. */
  public long sourceOffset() {
    return number(DeadLetterHeaders.OFFSET, 18);
  }

  /** Whether the record was too large to copy whole. */
  public boolean isTruncated() {
    return !header(DeadLetterHeaders.TRUNCATED).isEmpty();
  }

  /** The record as it was sent, for the same partition, so that its key stays in order. */
  public ProducerRecord<byte[], byte[]> original() {
    List<Header> own =
        Arrays.stream(record.headers().toArray())
            .filter(header -> !ADDED.contains(header.key()))
            .toList();
    return new ProducerRecord<>(
        sourceTopic(), sourcePartition(), record.key(), record.value(), own);
  }

  /** The id and the key, safe to print. */
  public String name() {
    return id() + " " + Text.quoted(key());
  }

  /** One line of a listing, safe to print. */
  public String line() {
    return "%-8s %s  %s  %s: %s"
        .formatted(
            id(),
            time().truncatedTo(ChronoUnit.SECONDS),
            Text.oneLine(sourceTopic(), 250),
            Text.quoted(key()),
            Text.oneLine(reason(), 1_000));
  }

  /** One line of JSON, safe to print. */
  public String json() throws JsonProcessingException {
    return JSON.writeValueAsString(
        JSON.createObjectNode()
            .put("id", id())
            .put("time", time().toString())
            .put("topic", sourceTopic())
            .put("partition", sourcePartition())
            .put("offset", sourceOffset())
            .put("key", key())
            .put("reason", reason())
            .put("truncated", isTruncated())
            .put("value", record.value()));
  }

  private Instant time() {
    return Instant.ofEpochMilli(record.timestamp());
  }

  private long number(String name, int mostDigits) {
    String text = header(name);
    return text.length() <= mostDigits && text.matches("\\d+") ? Long.parseLong(text) : -1;
  }

  private String header(String name) {
    Header header = record.headers().lastHeader(name);
    return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
  }
}
