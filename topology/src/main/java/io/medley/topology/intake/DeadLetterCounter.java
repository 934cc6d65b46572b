package io.medley.topology.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.solvers.Internal;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;

/** Unwraps each dead letter, and reports the topic that it came from. */
@Internal
public final class DeadLetterCounter
    extends ContextualFixedKeyProcessor<byte[], RoutedValue, byte[]> {
  private final Consumer<String> report;

  public DeadLetterCounter(Consumer<String> report) {
    this.report = report;
  }

  @Override
  public void process(FixedKeyRecord<byte[], RoutedValue> letter) {
    if (letter.headers().lastHeader(DeadLetterHeaders.ERASED) == null) {
      report.accept(
          new String(letter.headers().lastHeader(DeadLetterHeaders.TOPIC).value(), UTF_8));
    }
    context().forward(letter.withValue(letter.value().value()));
  }
}
