package io.medley.topology.sources;

import io.medley.topology.TopologySettings;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.intake.RoutedValue;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** A value on its way to one of Medley's topics; null deletes. */
record Outgoing(String topic, byte @Nullable [] value) {
  static Record<byte[], Outgoing> deadLetter(
      InputRecord origin, String reason, TopologySettings settings, long now) {
    Record<byte[], RoutedValue> letter = origin.deadLetter(reason, settings.maxRecordBytes(), now);
    return letter.withValue(new Outgoing(settings.topics().deadLetters(), letter.value().value()));
  }
}
