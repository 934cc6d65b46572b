package io.medley.topology.sources;

import io.medley.topology.sources.decode.Capture;
import io.medley.topology.sources.decode.RowChange;
import io.medley.topology.store.PrefixedStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells apart the rows of a table without a primary key, where several may be equal or share an id.
 * Each is a <i>copy</i>, stored under the key that they share with a suffix of its own.
 *
 * <p>An insert adds a copy and a delete takes one away. A change that the connector sends a second
 * time must do neither, nor may another snapshot of the table.
 */
final class EqualRows {
  private static final char SUFFIX = '#';
  private static final String AFTER_ALL_KEYS = "~";
  private static final int REMEMBERED_CHANGES = 100;

  /**
   * What has been applied to one table's copies.
   *
   * @param snapshot names the latest snapshot
   * @param lastReplaced the last of the earlier copies that a row of that snapshot has replaced
   * @param runOfChange for the latest changes, the run of the connector that first sent each
   */
  private record Applied(String snapshot, String lastReplaced, Map<String, String> runOfChange) {}

  private final StoredRows rows;
  private final PrefixedStore applied;

  EqualRows(StoredRows rows, PrefixedStore applied) {
    this.rows = rows;
    this.applied = applied;
  }

  /**
   * The key for the change's new row, or null if that is there already.
   *
   * @param adds false if the row is a new version of one with the same shared key
   */
  @Nullable String toWrite(String shared, boolean adds, RowChange change, String position) {
    List<String> updated = adds ? List.of() : matching(shared, change);
    if (!updated.isEmpty()) {
      return updated.get(0);
    }
    String fresh = rows.get(shared) == null ? shared : shared + SUFFIX + position;
    if (!change.capture().isSnapshot()) {
      return isNew(shared, change.capture()) ? fresh : null;
    }
    return Objects.requireNonNullElse(toReplace(shared, change.capture()), fresh);
  }

  /** The keys of the copies that go with the change's old row. */
  List<String> toRemove(String shared, RowChange change) {
    List<String> matching = matching(shared, change);
    return matching.isEmpty() || isNew(shared, change.capture()) ? matching : List.of();
  }

  /** The key that a copy shares with the others. */
  static String sharedKey(String key) {
    return key.indexOf(SUFFIX) < 0 ? key : key.substring(0, key.indexOf(SUFFIX));
  }

  /** Called for each row that has been removed, so that nothing outlasts the last copy. */
  void removed(String key) {
    String shared = sharedKey(key);
    if (RowKeys.lacksRecordKey(key) && rows.keysFrom(shared).isEmpty()) {
      applied.in(RowKeys.digest(shared)).clear();
    }
  }

  /** One copy that equals the old row; or all, if the change tells no more of that than its id. */
  private List<String> matching(String shared, RowChange change) {
    Capture capture = change.capture();
    return copies(shared, "", capture)
        .filter(key -> rows.require(key).cells().equals(change.before()))
        .findFirst()
        .map(List::of)
        .orElseGet(() -> copies(shared, "", capture).toList());
  }

  /** The copies in the captured table whose keys sort after this one. */
  private Stream<String> copies(String shared, String after, Capture capture) {
    String table = capture.table().name();
    return rows.keysFrom(shared).stream()
        .filter(key -> key.compareTo(after) > 0)
        .filter(key -> table.isEmpty() || rows.tableOf(rows.require(key)).mayBe(table));
  }

  /** Notes the change, and says whether it comes for the first time. */
  private boolean isNew(String shared, Capture capture) {
    if (capture.logPosition().isEmpty()) {
      return true;
    }
    Applied known = applied(shared, capture);
    Map<String, String> runs = new LinkedHashMap<>(known.runOfChange());
    String firstRun = runs.putIfAbsent(capture.op() + capture.logPosition(), capture.run());
    if (firstRun != null) {
      // One run sends nothing twice, so this is another row of a bulk insert.
      return !firstRun.isEmpty() && firstRun.equals(capture.run());
    } else if (runs.size() > REMEMBERED_CHANGES) {
      runs.remove(runs.keySet().iterator().next());
    }
    save(shared, capture, new Applied(known.snapshot(), known.lastReplaced(), runs));
    return true;
  }

  /** The next of the copies from before this snapshot, or null once all have been replaced. */
  private @Nullable String toReplace(String shared, Capture capture) {
    Applied known = applied(shared, capture);
    String snapshot = capture.logPosition() + " " + capture.run();
    String last = snapshot.equals(known.snapshot()) ? known.lastReplaced() : "";
    if (last.equals(AFTER_ALL_KEYS)) {
      return null;
    }
    Optional<String> next = copies(shared, last, capture).findFirst();
    save(shared, capture, new Applied(snapshot, next.orElse(AFTER_ALL_KEYS), known.runOfChange()));
    return next.orElse(null);
  }

  private Applied applied(String shared, Capture capture) {
    byte[] stored = applied.in(RowKeys.digest(shared)).get(capture.table().name());
    return Objects.requireNonNullElse(
        StoredJson.readIfAny(stored, Applied.class), new Applied("", "", Map.of()));
  }

  private void save(String shared, Capture capture, Applied next) {
    applied.in(RowKeys.digest(shared)).put(capture.table().name(), StoredJson.write(next));
  }
}
