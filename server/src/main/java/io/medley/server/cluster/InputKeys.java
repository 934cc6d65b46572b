package io.medley.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.registry.RecordTrees;
import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Reads the keys of input records as the service does, however a producer wrote them. */
@Internal
public final class InputKeys {
  private final RecordTrees trees;

  /** The registry is first asked when a key is Avro. */
  public InputKeys(Settings settings) {
    trees = new RecordTrees(settings.passedThrough());
  }

  /** The key as plain text in UTF-8; one that the service would refuse stays as it is. */
  public byte @Nullable [] plain(ConsumerRecord<byte[], ?> record) {
    try {
      return trees.plainKey(record.topic(), record.headers(), record.key());
    } catch (SerializationException | IllegalArgumentException notAKey) {
      return record.key();
    }
  }

  /** What follows the catalogue's name and its slash in the key; null for another's record. */
  public @Nullable String nameIn(String catalog, ConsumerRecord<byte[], ?> record) {
    byte[] key = plain(record);
    String text = key == null ? "" : new String(key, UTF_8);
    return text.startsWith(catalog + "/") ? text.substring(catalog.length() + 1) : null;
  }
}
