package io.medley.app.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.app.sources.Reading.Parsed;
import io.medley.app.sources.RowKeys.KeyedRow;
import io.medley.app.sources.SourceState.Pass;
import io.medley.app.sources.StoredRow.Position;
import io.medley.app.sources.decode.RowChange;
import io.medley.app.sources.decode.UnchangedValues;
import io.medley.schemas.Key;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StorePages;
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
  private static final String STATE = "state";

  private final Source source;
  private final PrefixedStore store;
  private final PrefixedStore rows;
  private final SourceOutput output;
  private final RowKeys keys;
  private final int mostStoredBytes;
  private SourceState state;

  /** Null until rows have been sampled under the present settings. */
  private @Nullable RowSample sample;

  private long wakeAt;
  private boolean emptying;

  SourceTable(
      Source source, PrefixedStore store, SourceOutput output, int mostStoredBytes, long now) {
    this.source = source;
    this.store = store;
    this.output = output;
    this.mostStoredBytes = mostStoredBytes;
    rows = store.in("row");
    keys = new RowKeys(source);
    state =
        Objects.requireNonNullElse(
            StoredJson.readIfAny(store.get(STATE), SourceState.class), SourceState.NEW);
    if (state.meaning().equals(source.meaning())) {
      sample = RowSample.restore(source, store.in("sample"));
      Reading reading = sample.reading();
      if (!reading.description().equals(state.description())) {
        // It is saved with the first page of the pass.
        state = state.under(source, reading);
      }
      log(reading);
    }
    wakeAt = sample == null ? now + SAMPLING_MILLIS : now;
  }

  /** When {@link #advance} next has something to do. */
  long wakeAt() {
    return wakeAt;
  }

  void take(RowChange change, SourceRecord record, long now) {
    Position position =
        new Position(
            change.capturedMicros(), record.origin().partition(), record.origin().offset());
    if (state.hasTruncated(position)) {
      return;
    }
    switch (change.action()) {
      case WRITE -> write(change, record, position, now);
      case DELETE -> delete(change, record);
      case TRUNCATE -> {
        LOG.info("The table of {} was truncated; its earlier rows are deleted", source.title());
        moveTo(state.truncatedAt(position));
        wakeAt = emptying ? wakeAt : now;
      }
      case NOTHING -> {}
    }
  }

  /** Makes the guess if it is due, and visits one page of rows if a pass is under way. */
  void advance(long now) {
    wakeAt = Alarm.NEVER;
    emptying = false;
    if (sample == null) {
      takeSample();
    }
    RowSample known = sample;
    if (known == null || state.pass() == Pass.NONE) {
      return;
    }
    SourceState before = state;
    Map<String, StoredRow> page = page(before.cursor(), PAGE_ROWS);
    String last = "";
    for (Map.Entry<String, StoredRow> row : page.entrySet()) {
      last = row.getKey();
      visit(last, row.getValue(), known);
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
    KeyedRow keyed = keys.of(change, change.after(), record.origin());
    StoredRow last = stored(keyed.key());
    StoredRow row =
        new StoredRow(
            UnchangedValues.filledIn(change, keyed.cells(), last == null ? Map.of() : last.cells()),
            keyed.idColumn(),
            change.time(),
            position,
            record.toBytes(),
            0,
            last == null ? null : last.sent());
    if (StoredJson.write(row).length > mostStoredBytes) {
      output.deadLetter(record.origin(), "as text the row is too large (see max.record.bytes)");
      return;
    }
    RowSample known = sample;
    if (known == null || emptying || state.pass() == Pass.WITHDRAW) {
      save(keyed.key(), row);
      wakeAt = known == null ? Math.min(wakeAt, now + SAMPLING_MILLIS) : wakeAt;
    } else {
      read(keyed.key(), row, known);
      wakeAt = state.pass() == Pass.NONE ? wakeAt : now;
    }
    if (change.key().isEmpty() && !change.before().isEmpty()) {
      String oldKey = keys.of(change, change.before(), record.origin()).key();
      if (!oldKey.equals(keyed.key())) {
        remove(oldKey);
      }
    }
  }

  private void delete(RowChange change, SourceRecord record) {
    if (!change.key().isEmpty()) {
      String group = RowKeys.group(change);
      List<String> parts = rows.in(group).keys();
      parts.forEach(part -> remove(group + "/" + part));
      if (parts.isEmpty()) {
        deleteUnseen(change, record);
      }
    } else if (!change.before().isEmpty()) {
      remove(keys.of(change, change.before(), record.origin()).key());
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
      KeyedRow keyed = keys.of(change, change.before(), record.origin());
      Key item = sample.reading().itemOf().apply(keyed.cells());
      if (item != null) {
        output.deleteItem(keyed.key(), item);
      }
    }
  }

  private void remove(String key) {
    StoredRow row = stored(key);
    if (row != null) {
      output.withdraw(key, row.sent());
      rows.put(key, null);
      if (sample != null && row.sent() != null && row.sent().reactionGroup() != null) {
        sample.forget(key);
      }
    }
  }

  private void takeSample() {
    List<KeyedRow> first = new ArrayList<>();
    page("", RowSample.FIRST_ROWS).forEach((key, row) -> first.add(row.under(key)));
    if (!first.isEmpty()) {
      sample = RowSample.start(source, store.in("sample"), first);
      moveTo(state.under(source, sample.reading()));
      log(sample.reading());
    }
  }

  private void visit(String key, StoredRow row, RowSample known) {
    if (state.hasTruncated(row.position())) {
      remove(key);
    } else if (state.pass() == Pass.WITHDRAW) {
      output.withdraw(key, row.sent());
      save(key, row.with(0, null));
    } else if (row.reading() != state.reading()) {
      // Flags that allow no guess, as with a mistyped column, leave the catalogue as it is.
      if (known.reading().usable() || row.reading() == 0) {
        read(key, row, known);
      }
    }
  }

  private void read(String key, StoredRow row, RowSample known) {
    learn(row.under(key), known);
    Parsed parsed;
    try {
      parsed = known.reading().read(row.cells());
      output.requireFits(parsed);
    } catch (RuntimeException e) {
      refuse(key, row, Objects.requireNonNullElse(e.getMessage(), e.toString()));
      return;
    }
    SourceOutput.Sent sent = output.send(key, row, parsed);
    if (RowKeys.isEvent(key)) {
      rows.put(key, null);
    } else {
      save(key, row.with(state.reading(), sent).withoutValue());
    }
  }

  private void learn(KeyedRow row, RowSample known) {
    boolean couldRead = known.reading().usable();
    if (!known.learnFrom(row) || known.reading().description().equals(state.description())) {
      return;
    }
    Reading next = known.reading();
    moveTo(
        next.usable() && !couldRead
            ? state.under(source, next)
            : state.describedAs(next.description()));
    log(next);
  }

  /** A bad update leaves the row's last good version in place. One under older flags goes. */
  private void refuse(String key, StoredRow row, String reason) {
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
    output.deadLetter(record.origin(), reason);
    save(key, row.with(state.reading(), readBefore ? null : row.sent()));
  }

  private Map<String, StoredRow> page(String after, int most) {
    return StorePages.read(
        rows.store(),
        rows.prefix(),
        after,
        most,
        RowSample.FIRST_BYTES,
        bytes -> StoredJson.read(bytes, StoredRow.class));
  }

  private @Nullable StoredRow stored(String key) {
    return StoredJson.readIfAny(rows.get(key), StoredRow.class);
  }

  private void save(String key, StoredRow row) {
    rows.put(key, StoredJson.write(row));
  }

  private void moveTo(SourceState next) {
    state = next;
    store.put(STATE, StoredJson.write(next));
  }

  private static void log(Reading reading) {
    if (reading.usable()) {
      LOG.info("Reading {}", reading.description());
    } else {
      LOG.error("Every row is a dead letter until this is mended: {}", reading.description());
    }
  }
}
