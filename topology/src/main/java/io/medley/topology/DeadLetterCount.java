package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;

/** Unwraps each dead letter, and reports the topic that it came from. */
final class DeadLetterCount extends ContextualFixedKeyProcessor<byte[], Output, byte[]> {
  private final Consumer<String> report;

  DeadLetterCount(Consumer<String> report) {
    this.report = report;
  }

  @Override
  public void process(FixedKeyRecord<byte[], Output> letter) {
    report.accept(new String(letter.headers().lastHeader(DeadLetterHeaders.TOPIC).value(), UTF_8));
    context().forward(letter.withValue(letter.value().value()));
  }
}
