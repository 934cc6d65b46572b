package io.medley.app.sources;

import io.medley.app.sources.StoredRow.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a source stands. It is stored with the rows, so a pass over them survives a restart.
 *
 * @param meaning the {@link Source#meaning} that the stored sample was taken under
 * @param description of the reading, to tell whether a newer Medley guesses differently
 * @param dimension of the items that have been sent
 * @param reading counts the readings; a row under an older one is read again
 * @param cursor the last row that the pass has visited
 * @param truncated the latest truncation of the table; rows before it are gone
 */
record SourceState(
    List<String> meaning,
    String description,
    int dimension,
    int reading,
    Pass pass,
    String cursor,
    @Nullable Position truncated) {

  static final SourceState NEW = new SourceState(List.of(), "", 0, 0, Pass.NONE, "", null);

  /** What is being done to all the stored rows. */
  enum Pass {
    NONE,
    /** Their items are deleted, since a catalogue takes another dimension only when empty. */
    WITHDRAW,
    /** Those before a truncation are deleted, and those under an older reading are read. */
    READ
  }

  /** Starts to read every row again. */
  SourceState under(Source source, Reading next) {
    boolean resized = next.usable() && reading > 0 && next.dimension() != dimension;
    return new SourceState(
        source.meaning(),
        next.description(),
        next.usable() ? next.dimension() : dimension,
        reading + 1,
        resized || pass == Pass.WITHDRAW ? Pass.WITHDRAW : Pass.READ,
        "",
        truncated);
  }

  SourceState describedAs(String newDescription) {
    return new SourceState(meaning, newDescription, dimension, reading, pass, cursor, truncated);
  }

  SourceState at(Pass newPass, String newCursor) {
    return new SourceState(meaning, description, dimension, reading, newPass, newCursor, truncated);
  }

  SourceState truncatedAt(Position position) {
    SourceState marked =
        new SourceState(meaning, description, dimension, reading, pass, cursor, position);
    return pass == Pass.WITHDRAW ? marked : marked.at(Pass.READ, "");
  }

  boolean hasTruncated(Position position) {
    return truncated != null && position.precedes(truncated);
  }
}
