package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.topology.TopologySettings;
import io.medley.topology.plan.ToSources;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.sources.RowKeys.KeyedRow;
import io.medley.topology.sources.RowMapping.Parsed;
import io.medley.topology.sources.SourceState.Pass;
import io.medley.topology.sources.StoredRow.Position;
import io.medley.topology.sources.decode.RowChange;
import io.medley.topology.sources.decode.UnchangedValues;
import io.medley.topology.sources.decode.UnchangedValues.Filled;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A copy of the table behind one source, kept in step with what Medley has been sent.
 *
 * <p>The first rows wait in the store for a moment, to give the guess a sample. From then on each
 * is read as it comes. A change of flags, or a truncation, starts a pass over the stored rows, a
 * page at a time.
 */
final class SourceTable {
  static final long SAMPLING_MILLIS = 500;

  /** Time for the deletions on every partition to reach the catalogue before the new items do. */
  static final long EMPTYING_MILLIS = 5_000;

  private static final Logger LOG = LoggerFactory.getLogger(SourceTable.class);
  private static final int PAGE_ROWS = 1_000;

  private final Source source;
  private final PrefixedStore store;
  private final StoredRows rows;
  private final EqualRows equalRows;
  private final KeyChanges keyChanges;
  private final SourceOutput output;
  private final RowKeys keys;
  private final RowRemover remover;
  private final ErasurePass erasures;
  private final int mostStoredBytes;
  private SourceState state;

  /** Null until rows have been sampled under the present settings. */
  private @Nullable RowSample sample;

  private long wakeAt;
  private boolean emptying;

  SourceTable(
      Source source,
      PrefixedStore store,
      StoredRows rows,
      SourceOutput output,
      TopologySettings settings,
      long now) {
    this.source = source;
    this.store = store;
    this.output = output;
    mostStoredBytes = settings.internalRecordBytes();
    this.rows = rows;
    equalRows = new EqualRows(rows, store.in("applied"));
    keyChanges = new KeyChanges(rows, store.in("moving"));
    keys = new RowKeys(source);
    remover = new RowRemover(rows, equalRows, output, () -> sample);
    erasures =
        new ErasurePass(
            source, store, remover, settings.retention().cleaningPause(), this::beginAnew);
    state = SourceState.in(store);
    if (state.meaning().equals(source.meaning())) {
      sample = RowSample.restore(source, store.in("sample"));
      RowMapping reading = sample.reading();
      if (!reading.description().equals(state.description())) {
        // It is saved with the first page of the pass.
        state = state.under(source, reading);
      }
      log(reading);
    }
    wakeAt = sample == null ? now + SAMPLING_MILLIS : now;
  }

  /** When the rows that have been taken next need {@link #advance}. */
  long wakeAt() {
    return wakeAt;
  }

  boolean isRemoved() {
    return source.isRemoved();
  }

  void take(RowChange change, SourceRecord record, long now) {
    Position position =
        new Position(
            change.capturedMicros(), record.origin().partition(), record.origin().offset());
    if (state.hasTruncated(position, change.capture()::table)) {
      return;
    }
    switch (change.action()) {
      case WRITE -> write(change, record, position, now);
      case DELETE -> delete(change, record);
      case TRUNCATE -> {
        LOG.info("A table of {} was truncated; its earlier rows are deleted", source.title());
        moveTo(state.truncatedAt(position, change.capture().table().name()));
      }
      case NOTHING -> {}
    }
    readHeirs();
    wakeAt = state.pass() == Pass.NONE || emptying || sample == null ? wakeAt : now;
  }

  /** Before its first sample it has sent nothing, and is told again when it sends an erased row. */
  void take(ToSources notice) {
    boolean ofItems =
        sample != null
            && sample.reading().usable()
            && sample.reading().kind() != RowMapping.Kind.FEEDBACK;
    if (notice.catalog().equals(source.catalog())
        && !state.meaning().isEmpty()
        && (notice.user() == null || !ofItems)) {
      erasures.take(notice);
    }
  }

  /** Does what is due, and returns when to be called again. A removed source only erases. */
  long advance(long now) {
    if (!source.isRemoved() && wakeAt <= now) {
      advanceReading(now);
    }
    long erasingAt = erasures.advance(now);
    return source.isRemoved() ? erasingAt : Math.min(wakeAt, erasingAt);
  }

  /** Makes the guess if it is due, and visits one page of rows if a pass is under way. */
  private void advanceReading(long now) {
    wakeAt = output.feedback().migrateSome() ? now : Alarm.NEVER;
    emptying = false;
    if (sample == null) {
      takeSample();
    }
    RowSample known = sample;
    if (known == null || state.pass() == Pass.NONE) {
      return;
    }
    SourceState before = state;
    Map<String, StoredRow> page = rows.page(before.cursor(), PAGE_ROWS);
    String last = "";
    for (String key : page.keySet()) {
      last = key;
      visit(last, known);
      readHeirs();
      if (state.reading() != before.reading()) {
        // That row has made a guess possible, and the pass starts over.
        wakeAt = now;
        return;
      }
    }
    emptying = page.isEmpty() && before.pass() == Pass.WITHDRAW;
    Pass following = emptying ? Pass.READ : Pass.NONE;
    moveTo(state.at(page.isEmpty() ? following : before.pass(), last));
    if (state.pass() != Pass.NONE) {
      wakeAt = emptying ? now + EMPTYING_MILLIS : now;
    }
  }

  private void write(RowChange change, SourceRecord record, Position position, long now) {
    KeyedRow keyed = keyed(change, change.after(), record);
    if (change.capture().isInsert()) {
      output.erased().forgetRow(keyed.key());
    }
    if (!change.key().isEmpty() || !change.captured()) {
      store(keyed, change, record, position, now);
      return;
    }
    // A table without a primary key sends the whole old row with each update and delete.
    String shared = keyed.key();
    String old = change.before().isEmpty() ? null : keyed(change, change.before(), record).key();
    boolean adds = old == null ? keys.adds(change, keyed) : !old.equals(shared);
    if (old != null) {
      remover.carryErasure(old, shared);
    }
    String key = equalRows.toWrite(shared, adds, change, RowKeys.position(record.origin()));
    if (key != null) {
      store(new KeyedRow(key, keyed.idColumn(), keyed.cells()), change, record, position, now);
    }
    if (old != null && !old.equals(shared)) {
      equalRows.toRemove(old, change).forEach(remover::remove);
    }
  }

  private void store(
      KeyedRow keyed, RowChange change, SourceRecord record, Position position, long now) {
    StoredRow last = rows.get(keyed.key());
    Filled filled =
        UnchangedValues.filledIn(
            change, keyed.cells(), last == null ? keyChanges.oldCells(change) : last.cells());
    StoredRow row =
        new StoredRow(
            filled.cells(),
            keyed.idColumn(),
            filled.perhapsNull(),
            change.capture().table(),
            change.schemaless(),
            change.capture().isSnapshot(),
            change.time(),
            position,
            record.toBytes(),
            0,
            last == null ? null : last.sent());
    if (StoredJson.write(row).length > mostStoredBytes) {
      output.deadLetter(
          record.origin(),
          "as text the row is too large (see max.record.bytes)",
          sample == null ? null : sample.reading().userOf(row.cells()),
          row.asOf(null));
      return;
    }
    RowSample known = sample;
    if (known == null || emptying || state.pass() == Pass.WITHDRAW) {
      rows.put(keyed.key(), row);
      wakeAt = known == null ? Math.min(wakeAt, now + SAMPLING_MILLIS) : wakeAt;
    } else {
      read(keyed.key(), row, known);
    }
  }

  private void delete(RowChange change, SourceRecord record) {
    if (!change.key().isEmpty()) {
      output.erased().forgetRow(RowKeys.group(change.key()));
      List<String> doomed = rows.keysOf(change.key(), change.capture().table());
      if (doomed.isEmpty()) {
        deleteUnseen(change, record);
      } else {
        keyChanges.beforeDelete(change, doomed.get(0));
        doomed.forEach(remover::remove);
      }
    } else if (!change.before().isEmpty()) {
      equalRows
          .toRemove(keyed(change, change.before(), record).key(), change)
          .forEach(remover::remove);
    } else if (record.origin().value() != null) {
      output.deadLetter(
          record.origin(),
          "the delete has neither a key nor the old row; give the table a primary key, or set its"
              + " REPLICA IDENTITY to FULL");
    }
  }

  /** The topic may have started after the catalogue was loaded from a file. */
  private void deleteUnseen(RowChange change, SourceRecord record) {
    if (sample != null) {
      KeyedRow keyed = keyed(change, change.before(), record);
      Key item = sample.reading().itemOf(keyed.cells());
      if (item != null) {
        output.deleteItem(keyed.key(), item);
      }
    }
  }

  private KeyedRow keyed(RowChange change, Map<String, String> cells, SourceRecord record) {
    boolean feedback = sample != null && sample.reading().kind() == RowMapping.Kind.FEEDBACK;
    return rows.apartFromOtherTables(
        keys.of(change, cells, record.origin(), feedback), change.capture().table());
  }

  private void readHeirs() {
    for (String key = output.nextHeir(); key != null; key = output.nextHeir()) {
      StoredRow row = rows.get(key);
      // A row that waits for a pass is left to that.
      if (row != null && sample != null && row.reading() == state.reading()) {
        read(key, row, sample);
      }
    }
  }

  private void takeSample() {
    List<KeyedRow> first = new ArrayList<>();
    rows.page("", RowSample.FIRST_ROWS).forEach((key, row) -> first.add(row.under(key)));
    if (!first.isEmpty()) {
      sample = RowSample.start(source, store.in("sample"), first);
      moveTo(state.under(source, sample.reading()));
      log(sample.reading());
    } else if (!state.meaning().isEmpty()) {
      // Erasures could not reach a sample that was taken under other settings.
      forgetSample();
    }
  }

  /** The catalogue has been dropped. Any rows that have come since make the next guess. */
  private void beginAnew() {
    output.forgetSpellings();
    forgetSample();
    wakeAt = 0;
  }

  private void forgetSample() {
    sample = null;
    store.in("sample").clear();
    moveTo(state.unsampled());
  }

  private void visit(String key, RowSample known) {
    StoredRow row = rows.require(key);
    if (state.hasTruncated(row.position(), () -> rows.tableOf(row))) {
      remover.remove(key);
    } else if (state.pass() == Pass.WITHDRAW) {
      output.withdraw(key, row.sent());
      rows.put(key, row.with(0, null));
    } else if (row.reading() != state.reading()) {
      // Flags that allow no guess, as with a mistyped column, leave the catalogue as it is.
      if (known.reading().usable() || row.reading() == 0) {
        read(key, row, known);
      }
    }
  }

  private void read(String key, StoredRow row, RowSample known) {
    learn(row.under(key), known);
    if (state.pass() == Pass.WITHDRAW) {
      rows.put(key, row);
      return;
    }
    Parsed parsed;
    try {
      parsed = known.reading().read(row);
      output.requireFits(parsed);
    } catch (RuntimeException e) {
      Key user = known.reading().userOf(row.cells());
      if (!remover.removeIfErased(key, row, user, null)) {
        refuse(key, row, user, Objects.requireNonNullElse(e.getMessage(), e.toString()));
      }
      return;
    }
    Feedback read = parsed.value() instanceof Feedback reaction ? reaction : null;
    if (!(parsed.value() instanceof Item) && remover.removeIfErased(key, row, parsed.key(), read)) {
      return;
    }
    SourceOutput.Sent sent = output.send(key, row, parsed);
    if (RowKeys.isEvent(key)) {
      rows.put(key, null);
    } else {
      rows.put(key, row.with(state.reading(), sent).withoutValue());
    }
  }

  private void learn(KeyedRow row, RowSample known) {
    RowMapping earlier = known.reading();
    if (!known.learnFrom(row) || known.reading().description().equals(state.description())) {
      return;
    }
    RowMapping next = known.reading();
    boolean bearsOnStoredRows =
        !earlier.usable() || next.dimension() != state.dimension() || known.readsMoreThan(earlier);
    moveTo(
        next.usable() && bearsOnStoredRows
            ? state.under(source, next)
            : state.describedAs(next.description()));
    log(next);
  }

  /** A bad update leaves the row's last good version in place. One under older flags goes. */
  private void refuse(String key, StoredRow row, @Nullable Key user, String reason) {
    boolean readBefore = row.reading() > 0;
    if (readBefore) {
      output.withdraw(key, row.sent());
    }
    SourceRecord record = SourceRecord.fromBytes(row.record());
    if (record.origin().value() == null) {
      ObjectNode cells = JsonNodeFactory.instance.objectNode();
      row.cells().forEach(cells::put);
      record = record.withValue(cells.toString().getBytes(UTF_8));
    }
    output.deadLetter(record.origin(), reason, user, row.asOf(null));
    rows.put(key, row.with(state.reading(), readBefore ? null : row.sent()));
  }

  private void moveTo(SourceState next) {
    state = next;
    next.saveIn(store);
  }

  private void log(RowMapping reading) {
    if (source.isRemoved()) {
      LOG.info("The copy of {} is kept, less the users who are erased", source.title());
    } else if (reading.usable()) {
      LOG.info("Reading {}", reading.description());
    } else {
      LOG.error("Every row is a dead letter until this is mended: {}", reading.description());
    }
  }
}
