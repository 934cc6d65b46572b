package io.medley.topology.sources;

import io.medley.schemas.Key;
import io.medley.topology.plan.ToSources;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Looks through a source's copy for erased users' rows, a page at a time. One pass serves all the
 * erasures since the last, which spares every row an entry in an index of users.
 */
final class ErasurePass {
  private static final String KEY = "erasure-pass";
  private static final int PAGE_ROWS = 1_000;

  /** A pass is followed by a rest this many times as long. */
  private static final int REST_FACTOR = 100;

  /**
   * How far the work has come.
   *
   * @param owed whether an erasure has come since the last pass began
   * @param cursor the last row that was visited; null between passes
   * @param droppedAt in a pass that follows a drop, its time; otherwise 0
   */
  private record Progress(boolean owed, @Nullable String cursor, long droppedAt) {}

  private final Source source;
  private final PrefixedStore store;
  private final RowRemover remover;
  private final ErasedUsers erased;
  private final Runnable afterDrop;
  private final long longestRestMillis;
  private Progress progress;
  private long begunAt;
  private long restUntil;

  ErasurePass(
      Source source,
      PrefixedStore store,
      RowRemover remover,
      Duration longestRest,
      Runnable afterDrop) {
    this.afterDrop = afterDrop;
    this.source = source;
    this.store = store;
    this.remover = remover;
    erased = remover.output().erased();
    longestRestMillis = longestRest.toMillis();
    progress =
        Objects.requireNonNullElse(
            StoredJson.readIfAny(store.get(KEY), Progress.class), new Progress(false, null, 0));
  }

  /** Takes an erasure or a drop in the source's catalogue. */
  void take(ToSources notice) {
    String user = notice.user();
    if (user == null) {
      save(new Progress(false, "", notice.time()));
    } else if (erased.add(new Key(source.catalog(), user), notice.time()) && !progress.owed()) {
      save(new Progress(true, progress.cursor(), progress.droppedAt()));
    }
  }

  /** Visits a page if one is due, and returns when to be called again. */
  long advance(long now) {
    String cursor = progress.cursor();
    if (cursor == null && (!progress.owed() || now < restUntil)) {
      return progress.owed() ? restUntil : Alarm.NEVER;
    }

    begunAt = begunAt == 0 ? now : begunAt;
    long droppedAt = progress.droppedAt();
    String last = null;
    for (Map.Entry<String, StoredRow> row :
        remover.rows().page(Objects.requireNonNullElse(cursor, ""), PAGE_ROWS).entrySet()) {
      last = row.getKey();
      if (row.getValue().time() < droppedAt) {
        remover.removeDropped(last, row.getValue());
      } else {
        remover.removeIfErased(last, row.getValue());
      }
    }
    if (last == null) {
      finish();
      restUntil = now + Math.min(longestRestMillis, REST_FACTOR * (now - begunAt));
      begunAt = 0;
    }
    save(new Progress(cursor != null && progress.owed(), last, last == null ? 0 : droppedAt));
    return now;
  }

  /** The sample also holds events and old versions, which the copy does not. */
  private void finish() {
    RowSample sample = remover.sample().get();
    if (progress.droppedAt() > 0) {
      afterDrop.run();
    } else if (sample != null) {
      sample.forget(row -> isErased(sample.reading().userOf(row.cells())));
    }
  }

  private boolean isErased(@Nullable Key user) {
    return user != null && erased.erasedAt(user) != ErasedUsers.NEVER;
  }

  private void save(Progress next) {
    progress = next;
    store.put(KEY, StoredJson.write(next));
  }
}
