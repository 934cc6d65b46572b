package io.medley.schemas;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;

/** Avro with the mark of its schema. Implementations are safe on any thread. */
interface Framing {
  /** Where Confluent's serializers put the mark when it is not in front of the value. */
  String HEADER = "__value_schema_id";

  /** The first byte of a mark that holds a 4-byte id. */
  byte BY_ID = 0;

  /** The first byte of a mark that holds a 16-byte GUID. */
  byte BY_GUID = 1;

  byte[] write(String topic, Headers headers, SpecificRecord record);

  Object read(String topic, Headers headers, byte[] value);

  default void close() {}
}
