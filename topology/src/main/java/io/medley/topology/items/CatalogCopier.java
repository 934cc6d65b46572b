package io.medley.topology.items;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.publish.UserUpdate;
import java.util.List;

/**
 * Keeps a copy of a whole catalogue on the partitions of users, for as long as it has a personal
 * feed. The feeds follow the first copy, so no set is chosen from a partial one.
 */
@Internal
public final class CatalogCopier {
  private final String catalog;
  private final ShardContext shard;
  private final ItemCopier items;
  private final PersonalDefinitions feeds;
  private boolean copied;

  public CatalogCopier(String catalog, ItemCopier items, ShardContext shard) {
    this.catalog = catalog;
    this.items = items;
    this.shard = shard;
    feeds = new PersonalDefinitions(catalog, shard);
    copied = shard.stores().copies().get(catalog) != null;
  }

  public void restoreFeed(Key key, CheckedRecord checked) {
    feeds.restore(key, checked);
    beginIfNeeded();
  }

  /** A feed is new, changed or deleted. */
  public void feed(Key key, CheckedRecord checked) {
    boolean wasNeeded = !feeds.isEmpty();
    feeds.change(key, checked, copied);
    if (wasNeeded && feeds.isEmpty()) {
      end();
    }
    beginIfNeeded();
  }

  /** Withdraws the personal feeds and copies anew: a copy cannot hold vectors of two kinds. */
  public void startOver() {
    if (!feeds.isEmpty()) {
      feeds.withdrawAll();
      end();
      beginIfNeeded();
    }
  }

  public void model(List<byte[]> parts) {
    if (!feeds.isEmpty()) {
      feeds.sendModel(parts);
    }
  }

  /** Returns when to be called again. */
  public long advance(long now) {
    long next = items.advance(now);
    if (!copied && !feeds.isEmpty() && !items.isMakingFirstCopy()) {
      feeds.sendAll();
      setCopied(true);
    }
    return next;
  }

  private void beginIfNeeded() {
    if (!feeds.isEmpty()) {
      items.begin(copied);
    }
  }

  private void end() {
    items.end();
    shard.toUsers(catalog, UserUpdate.Kind.END_OF_COPY, null);
    setCopied(false);
  }

  private void setCopied(boolean done) {
    copied = done;
    shard.stores().copies().mark(catalog, done);
  }
}
