package io.medley.topology.sources;

import io.medley.schemas.Feedback;
import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.SaltedTable;
import java.util.Arrays;
import java.util.Objects;

/**
 * The erasures that one source has heard of, under salted hashes. A row that has no time of its own
 * would look new when the database sends it again, so a digest of each erased one is kept too.
 */
final class ErasedUsers {
  static final long NEVER = Long.MIN_VALUE;

  private final SaltedTable users;
  private final SaltedTable rows;

  ErasedUsers(PrefixedStore store) {
    users = new SaltedTable(store.in("users"), null);
    rows = new SaltedTable(store.in("rows"), null);
  }

  /** The time of the user's latest erasure, or {@link #NEVER}. */
  long erasedAt(Key user) {
    return Objects.requireNonNullElse(
        StoredJson.readIfAny(users.get(user.name()), Long.class), NEVER);
  }

  /** Returns whether this erasure is news. */
  boolean add(Key user, long time) {
    boolean news = time > erasedAt(user);
    if (news) {
      users.put(user.name(), StoredJson.write(time));
    }
    return news;
  }

  void addRow(String rowKey, Feedback feedback) {
    rows.put(EqualRows.sharedKey(rowKey), digest(feedback));
  }

  /** Whether the row has been erased, and still says the same. */
  boolean hasRow(String rowKey, Feedback feedback) {
    return Arrays.equals(rows.get(EqualRows.sharedKey(rowKey)), digest(feedback));
  }

  /** In a table without a primary key, any change gives the row another key. */
  void copyRow(String oldKey, String newKey) {
    byte[] digest = rows.get(oldKey);
    if (digest != null) {
      rows.put(newKey, digest);
    }
  }

  /** Whatever comes under this key from now on is a new row. */
  void forgetRow(String rowKey) {
    rows.remove(EqualRows.sharedKey(rowKey));
  }

  private static byte[] digest(Feedback feedback) {
    return StoredJson.write(RowKeys.digest(RecordJson.write(feedback)));
  }
}
