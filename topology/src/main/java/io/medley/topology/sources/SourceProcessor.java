package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.topology.TopologySettings;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.ToSources;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.InputTurn;
import io.medley.topology.sources.decode.ChangeDecoder;
import io.medley.topology.sources.decode.RowChange;
import io.medley.topology.store.PrefixedStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Applies the records of the sources whose names hash to one partition, each to its table. */
@SuppressWarnings("NullAway.Init")
final class SourceProcessor implements Processor<byte[], byte[], byte[], Outgoing> {
  static final String STORE = "sources";

  private final List<Source> sources;
  private final TopologySettings settings;
  private final ChangeDecoder decoder;
  private final RecordCodecs codecs;
  private final Consumer<String> countDeadLetter;

  /** With those of the sources that have left the settings, since erasures must reach them too. */
  private final Map<String, SourceTable> tables = new HashMap<>();

  private ProcessorContext<byte[], Outgoing> context;
  private Alarm alarm;

  SourceProcessor(
      List<Source> sources,
      TopologySettings settings,
      RecordCodecs codecs,
      Consumer<String> countDeadLetter) {
    this.sources = sources;
    this.settings = settings;
    this.decoder = new ChangeDecoder(codecs.trees());
    this.codecs = codecs;
    this.countDeadLetter = countDeadLetter;
  }

  @Override
  public void init(ProcessorContext<byte[], Outgoing> newContext) {
    context = newContext;
    alarm = new Alarm(context, settings.nanoClock(), this::advance);
    tables.clear();
    long now = context.currentSystemTimeMs();
    PrefixedStore store = new PrefixedStore(context.getStateStore(STORE), "");
    // A source of another partition has nothing in this store, and so nothing to do.
    sources.forEach(source -> open(source, store.in(source.name()), now));
    for (String name : store.parts()) {
      List<String> meaning = SourceState.in(store.in(name)).meaning();
      if (!tables.containsKey(name) && !meaning.isEmpty()) {
        open(Source.removed(name, meaning), store.in(name), now);
      }
    }
    alarm.ringBy(now, now);
  }

  @Override
  public void process(Record<byte[], byte[]> carried) {
    InputTurn.here().tookRecord();
    long now = context.currentSystemTimeMs();
    if (MessageFormat.isMessage(carried.value())) {
      ToSources notice = MessageFormat.read(carried.value(), ToSources.class);
      tables.values().forEach(table -> table.take(notice));
      alarm.ringBy(now + Alarm.TICK_MILLIS, now);
      return;
    }
    SourceRecord record = SourceRecord.fromBytes(carried.value());
    InputRecord origin = record.origin();
    String name = new String(carried.key(), UTF_8);
    SourceTable table = tables.get(name);
    if (table == null || table.isRemoved()) {
      refuse(origin, "this instance has no source called " + name, now);
      return;
    }
    RowChange change;
    try {
      change = codecs.awaitingRegistry(() -> decoder.decode(origin, record.sentAt()));
    } catch (TaskMigratedException | InterruptException stopping) {
      throw stopping;
    } catch (RuntimeException e) {
      refuse(origin, Objects.requireNonNullElse(e.getMessage(), e.toString()), now);
      return;
    }
    table.take(change, record, now);
    alarm.ringBy(table.wakeAt(), now);
  }

  @Override
  public void close() {
    alarm.cancel();
  }

  private void open(Source source, PrefixedStore own, long now) {
    SourceOutput output = new SourceOutput(source, own, settings, context, countDeadLetter);
    StoredRows rows =
        new StoredRows(
            own.in("row"), origin -> codecs.awaitingRegistry(() -> decoder.tableInKey(origin)));
    tables.put(source.name(), new SourceTable(source, own, rows, output, settings, now));
  }

  private void advance(long now) {
    tables.values().forEach(table -> alarm.ringBy(table.advance(now), now));
  }

  private void refuse(InputRecord origin, String reason, long now) {
    countDeadLetter.accept(origin.topic());
    context.forward(Outgoing.deadLetter(origin, reason, settings, now));
  }
}
