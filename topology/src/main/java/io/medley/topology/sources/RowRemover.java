package io.medley.topology.sources;

import io.medley.schemas.Feedback;
import io.medley.schemas.Key;
import io.medley.topology.sources.SentFeedback.Entry;
import io.medley.topology.sources.SourceOutput.Sent;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes rows out of a source's copy: those that the database has deleted, and those of erased users
 * and dropped catalogues.
 *
 * @param sample gives null while the rows are being sampled
 */
record RowRemover(
    StoredRows rows,
    EqualRows equalRows,
    SourceOutput output,
    Supplier<@Nullable RowSample> sample) {

  /** Removes the row, if it is there, and takes back what was sent for it. */
  void remove(String key) {
    StoredRow row = rows.get(key);
    if (row != null) {
      remove(key, row);
    }
  }

  /** Removes a row of a dropped catalogue, from which there is nothing to take back. */
  void removeDropped(String key, StoredRow row) {
    output.forget(key, row.sent());
    rows.put(key, null);
    equalRows.removed(key);
  }

  /** Removes a stored row if its user has been erased since. */
  void removeIfErased(String key, StoredRow row) {
    removeIfErased(key, row, userOf(row), null);
  }

  /**
   * The same for a row that is being read; returns whether it is gone.
   *
   * @param read what this version of the row says, if that is known
   */
  boolean removeIfErased(String key, StoredRow row, @Nullable Key user, @Nullable Feedback read) {
    ErasedUsers erased = output.erased();
    long erasedAt = user == null ? ErasedUsers.NEVER : erased.erasedAt(user);
    if (user == null || erasedAt == ErasedUsers.NEVER) {
      return false;
    }
    Entry standing = standing(key, row, user, read);
    Feedback feedback = standing == null ? read : standing.feedback();
    boolean old =
        standing == null
            ? row.asOf(read) < erasedAt || (read != null && erased.hasRow(key, read))
            : standing.asOf() < erasedAt;
    if (old) {
      remove(key, row);
    }
    if (feedback != null && !RowKeys.isEvent(key)) {
      if (old && Objects.requireNonNullElse(feedback.getTimestamp(), erasedAt) >= erasedAt) {
        erased.addRow(key, feedback);
      } else if (!old && standing == null) {
        erased.forgetRow(key);
      }
    }
    return old;
  }

  /** A row without a primary key has changed. If it was erased, so is its new version. */
  void carryErasure(String oldKey, String newKey) {
    StoredRow row = rows.get(oldKey);
    if (row != null) {
      removeIfErased(oldKey, row);
    }
    output.erased().copyRow(oldKey, newKey);
  }

  /** What was sent for the row, if it still says that. A change elsewhere makes it no newer. */
  private @Nullable Entry standing(String key, StoredRow row, Key user, @Nullable Feedback read) {
    Entry entry = output.feedback().entry(row.sent(), key);
    boolean same =
        entry != null
            && Objects.requireNonNull(userOf(row)).name().equals(user.name())
            && (read == null || read.equals(entry.feedback()));
    return same ? entry : null;
  }

  private void remove(String key, StoredRow row) {
    RowSample known = sample.get();
    if (known != null && userOf(row) != null) {
      known.forget(sampled -> sampled.key().equals(key));
    }
    output.withdraw(key, row.sent());
    rows.put(key, null);
    equalRows.removed(key);
  }

  /** Null for an item. */
  private @Nullable Key userOf(StoredRow row) {
    Sent sent = row.sent();
    if (sent != null) {
      return sent.reactionGroup() == null ? null : Key.parse(sent.key());
    }
    RowSample known = sample.get();
    return known == null ? null : known.reading().userOf(row.cells());
  }
}
