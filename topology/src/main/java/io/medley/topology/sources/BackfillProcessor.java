package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.topology.TopologySettings;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/** Passes each source's records on; but for one with a {@link Backfill}, that one's come first. */
@SuppressWarnings("NullAway.Init")
final class BackfillProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private final List<Source> sources;
  private final Map<TopicPartition, Long> readAtStart;
  private final TopologySettings settings;
  private final Supplier<Consumer<byte[], byte[]>> consumers;
  private final Map<String, Backfill> backfills = new HashMap<>();
  private final Map<String, SourceOffsets> offsets = new HashMap<>();
  private ProcessorContext<byte[], byte[]> context;
  private Alarm alarm;

  /** Takes the group's offsets when this instance started. */
  BackfillProcessor(
      List<Source> sources,
      Map<TopicPartition, Long> readAtStart,
      TopologySettings settings,
      Supplier<Consumer<byte[], byte[]>> consumers) {
    this.sources = sources;
    this.readAtStart = readAtStart;
    this.settings = settings;
    this.consumers = consumers;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> newContext) {
    context = newContext;
    alarm = new Alarm(context, settings.nanoClock(), this::advance);
    backfills.clear();
    KeyValueStore<String, byte[]> store = context.getStateStore(SourceProcessor.STORE);
    for (Source source : sources) {
      if (partitionOf(source) != context.taskId().partition()) {
        continue;
      }
      PrefixedStore own = new PrefixedStore(store, "").in(source.name());
      SourceOffsets read = new SourceOffsets(source.topic(), own, readAtStart);
      offsets.put(source.name(), read);
      Backfill backfill = Backfill.of(source, own, read.startOfGap(), consumers);
      if (backfill != null) {
        backfills.put(source.name(), backfill);
      }
    }
    ringIfNeeded(context.currentSystemTimeMs());
  }

  @Override
  public void process(Record<byte[], byte[]> carried) {
    if (MessageFormat.isMessage(carried.value())) {
      context.forward(carried);
      return;
    }
    String name = new String(carried.key(), UTF_8);
    SourceRecord record = SourceRecord.fromBytes(carried.value());
    Backfill backfill = backfills.get(name);
    if (backfill == null || !backfill.covers(record)) {
      noteRead(name, Map.of(record.origin().partition(), record.origin().offset() + 1));
      context.forward(carried);
    }
  }

  @Override
  public void close() {
    alarm.cancel();
    backfills.values().forEach(Backfill::close);
  }

  private void advance(long now) {
    backfills.forEach(
        (name, backfill) -> {
          if (backfill.isDone()) {
            return;
          }
          for (SourceRecord record : backfill.poll(now)) {
            // One that is too large became a dead letter when the topic was first read.
            if (record.origin().size() <= settings.maxRecordBytes()) {
              context.forward(new Record<>(name.getBytes(UTF_8), record.toBytes(), now));
            }
          }
          noteRead(name, backfill.next());
        });
    ringIfNeeded(now);
  }

  /** A record may still be on its way for a source that this instance does not have. */
  private void noteRead(String source, Map<Integer, Long> next) {
    SourceOffsets read = offsets.get(source);
    if (read != null) {
      read.advanceTo(next);
    }
  }

  private void ringIfNeeded(long now) {
    if (!backfills.values().stream().allMatch(Backfill::isDone)) {
      alarm.ringBy(now, now);
    }
  }

  /** Where Kafka's default partitioner puts the source's name. */
  private int partitionOf(Source source) {
    return Utils.toPositive(Utils.murmur2(source.name().getBytes(UTF_8))) % settings.partitions();
  }
}
