package io.medley.topology.sources;

import io.medley.topology.sources.StoredRow.Position;
import io.medley.topology.sources.decode.PhysicalTable;
import io.medley.topology.store.PrefixedStore;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a source stands. It is stored with the rows, so a pass over them survives a restart.
 *
 * @param meaning the {@link Source#meaning} that the stored sample was taken under
 * @param description of the reading, to tell whether a newer Medley guesses differently
 * @param dimension of the items that have been sent
 * @param reading counts the readings; a row under an older one is read again
 * @param cursor the last row that the pass has visited
 * @param truncated the latest truncation that names no table; all rows before it are gone
 * @param truncatedTables the latest truncation of each table, by its name
 */
record SourceState(
    List<String> meaning,
    String description,
    int dimension,
    int reading,
    Pass pass,
    String cursor,
    @Nullable Position truncated,
    Map<String, Position> truncatedTables) {

  private static final String KEY = "state";
  private static final SourceState NEW =
      new SourceState(List.of(), "", 0, 0, Pass.NONE, "", null, Map.of());

  SourceState {
    truncatedTables = Objects.requireNonNullElse(truncatedTables, Map.of());
  }

  static SourceState in(PrefixedStore store) {
    return Objects.requireNonNullElse(StoredJson.readIfAny(store.get(KEY), SourceState.class), NEW);
  }

  void saveIn(PrefixedStore store) {
    store.put(KEY, StoredJson.write(this));
  }

  /** What is being done to all the stored rows. */
  enum Pass {
    NONE,
    /** Their items are deleted, since a catalogue takes another dimension only when empty. */
    WITHDRAW,
    /** Those before a truncation are deleted, and those under an older reading are read. */
    READ
  }

  /** Starts to read every row again. */
  SourceState under(Source source, RowMapping next) {
    boolean resized = next.usable() && reading > 0 && next.dimension() != dimension;
    return new SourceState(
        source.meaning(),
        next.description(),
        next.usable() ? next.dimension() : dimension,
        reading + 1,
        resized || pass == Pass.WITHDRAW ? Pass.WITHDRAW : Pass.READ,
        "",
        truncated,
        truncatedTables);
  }

  /** As before the first sample. */
  SourceState unsampled() {
    return new SourceState(
        List.of(), description, dimension, reading, pass, cursor, truncated, truncatedTables);
  }

  SourceState describedAs(String newDescription) {
    return new SourceState(
        meaning, newDescription, dimension, reading, pass, cursor, truncated, truncatedTables);
  }

  SourceState at(Pass newPass, String newCursor) {
    return new SourceState(
        meaning, description, dimension, reading, newPass, newCursor, truncated, truncatedTables);
  }

  SourceState truncatedAt(Position position, String table) {
    Map<String, Position> tables = new TreeMap<>(truncatedTables);
    if (!table.isEmpty()) {
      tables.put(table, position);
    }
    Position ofAll = table.isEmpty() ? position : truncated;
    SourceState marked =
        new SourceState(meaning, description, dimension, reading, pass, cursor, ofAll, tables);
    return pass == Pass.WITHDRAW ? marked : marked.at(Pass.READ, "");
  }

  /** Whether a row at this position is gone. Its table is asked for only where that matters. */
  boolean hasTruncated(Position position, Supplier<PhysicalTable> table) {
    return (truncated != null && position.precedes(truncated))
        || truncatedTables.entrySet().stream()
            .anyMatch(
                last -> position.precedes(last.getValue()) && table.get().mayBe(last.getKey()));
  }
}
