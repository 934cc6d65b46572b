package io.medley.topology.items;

import io.medley.solvers.Internal;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.view.Mark;
import io.medley.topology.view.ViewKey;
import io.medley.topology.view.ViewKey.Kind;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes one shard's records of a catalogue to the views topic. It follows them with a mark, and
 * tells the partitions of users, which then read the changes from their instance's view.
 */
@Internal
public final class ViewWriter {
  private final String catalog;
  private final ShardContext shard;

  /** It follows all that has been written, though it may not have been written itself. */
  private @Nullable Mark latest;

  private boolean markIsOwed;

  public ViewWriter(String catalog, ShardContext shard) {
    this.catalog = catalog;
    this.shard = shard;
  }

  /** Null deletes. */
  void put(Kind kind, String name, byte @Nullable [] body) {
    shard.outbox().toViews(new ViewKey(catalog, kind, name), body, false);
    oweMark();
  }

  void removeItem(String id, boolean expired) {
    shard.outbox().toViews(new ViewKey(catalog, Kind.ITEM, id), null, expired);
    oweMark();
  }

  /** Has the next {@link #flush} write a mark, and returns that. */
  public Mark oweMark() {
    if (!markIsOwed) {
      markIsOwed = true;
      latest = shard.marks().next();
    }
    return Objects.requireNonNull(latest);
  }

  /** Writes a mark now, for a message that must not take effect before it. */
  Mark writeMark() {
    Mark mark = oweMark();
    flush();
    return mark;
  }

  @Nullable Mark latestMark() {
    return latest;
  }

  /** Writes the mark that is owed. Call it at the end of each punctuation. */
  public void flush() {
    if (markIsOwed) {
      markIsOwed = false;
      Mark mark = Objects.requireNonNull(latest);
      shard
          .outbox()
          .toViews(
              new ViewKey(catalog, Kind.MARK, Integer.toString(mark.sender())),
              mark.toBytes(),
              false);
      shard.toUsers(catalog, new UserUpdate(UserUpdate.Kind.VIEW_CHANGED, null, mark));
    }
  }
}
