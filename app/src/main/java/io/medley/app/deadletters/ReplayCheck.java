package io.medley.app.deadletters;

import io.medley.app.client.Letter;
import io.medley.schemas.Topics;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32C;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Finds the letters that must not be sent again, as they would undo a later write or repeat a
 * replay. Show it the letters, and then every record of their {@link #topics}. It keeps no values.
 */
final class ReplayCheck {
  private record TopicKey(String topic, @Nullable ByteBuffer key) {
    static TopicKey of(String topic, byte @Nullable [] key) {
      return new TopicKey(topic, key == null ? null : ByteBuffer.wrap(key));
    }
  }

  private record Original(String id, int partition, long offset, long time, long checksum) {
    boolean precedes(ConsumerRecord<?, ?> record) {
      return record.partition() == partition ? record.offset() > offset : record.timestamp() > time;
    }
  }

  private final Topics names;
  private final long deletionsKeptSince;
  private final Map<TopicKey, List<Original>> originals = new HashMap<>();
  private final Set<String> ids = new HashSet<>();
  private final Map<String, String> found = new HashMap<>();

  /** The topics are sure to hold only the deletions since this time, in milliseconds since 1970. */
  ReplayCheck(Topics names, long deletionsKeptSince) {
    this.deletionsKeptSince = deletionsKeptSince;
    this.names = names;
  }

  void add(Letter letter) {
    ids.add(letter.id());
    boolean placed = letter.sourcePartition() >= 0 && letter.sourceOffset() >= 0;
    if (!placed || !names.inputs().contains(letter.sourceTopic())) {
      found.put(letter.id(), "it does not come from an input topic of this deployment");
    } else if (letter.isTruncated()) {
      found.put(letter.id(), "it holds only the start of a record that was too large");
    } else if (letter.record().timestamp() < deletionsKeptSince) {
      found.put(
          letter.id(), "it is so old that Kafka may have dropped a later deletion of its key");
    } else {
      ConsumerRecord<byte[], byte[]> record = letter.record();
      originals
          .computeIfAbsent(
              TopicKey.of(letter.sourceTopic(), record.key()), topicKey -> new ArrayList<>())
          .add(
              new Original(
                  letter.id(),
                  letter.sourcePartition(),
                  letter.sourceOffset(),
                  record.timestamp(),
                  checksum(record.value())));
    }
  }

  /** The ids of the letters that were added. */
  Set<String> ids() {
    return ids;
  }

  List<String> topics() {
    return originals.keySet().stream().map(TopicKey::topic).distinct().toList();
  }

  void compare(ConsumerRecord<byte[], byte[]> input) {
    for (Original original :
        originals.getOrDefault(TopicKey.of(input.topic(), input.key()), List.of())) {
      if (!original.precedes(input)) {
        continue;
      }
      if (checksum(input.value()) == original.checksum()) {
        found.put(original.id(), "it has been sent again already");
      } else if (input.value() == null) {
        found.put(original.id(), "its key was deleted later");
      } else if (!names.logs().contains(input.topic())) {
        // Feedback and impressions add up, but any other record replaces the one before it.
        found.put(original.id(), "its key has a later value");
      }
    }
  }

  /** Why the letter must not be sent, if it must not. */
  Optional<String> obstacleTo(Letter letter) {
    return Optional.ofNullable(found.get(letter.id()));
  }

  private static long checksum(byte @Nullable [] value) {
    if (value == null) {
      return -1;
    }
    CRC32C checksum = new CRC32C();
    checksum.update(value);
    return checksum.getValue();
  }
}
