package io.medley.schemas.registry;

import io.medley.schemas.Internal;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;

/** Avro with the mark of its schema. Implementations are safe on any thread. */
@Internal
public interface Framing {
  byte[] write(String topic, Headers headers, SpecificRecord record);

  Object read(String topic, Headers headers, byte[] value);

  default void close() {}
}
