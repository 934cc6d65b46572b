package io.medley.topology.shard;

import io.medley.topology.items.HeldItems;
import io.medley.topology.items.ItemCopier;
import io.medley.topology.items.ShardContext;
import io.medley.topology.items.ViewOwner;
import io.medley.topology.items.ViewWriter;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.plan.Plan.Stage;
import org.jspecify.annotations.Nullable;

/**
 * Keeps up the view of a catalogue that is whole, for as long as it has a personal feed. A split
 * catalogue's plan takes its view through the same stages.
 */
final class WholeView {
  final ViewOwner owner;
  final ItemCopier items;
  private final ViewWriter writer;

  WholeView(String catalog, HeldItems held, StoredPairs pairs, ShardContext shard) {
    writer = new ViewWriter(catalog, shard);
    owner = new ViewOwner(catalog, writer, shard);
    items = new ItemCopier(held, pairs, writer, shard.pool());
    items.enter(owner.stage());
  }

  /** Writes everything anew, since a view cannot hold vectors of two kinds. */
  void startOver() {
    if (owner.stage().isFed()) {
      move(owner::begin);
    }
  }

  /** Returns when to be called again. */
  long advance(@Nullable String embedder, long now) {
    if (owner.hasPersonalFeed() != owner.stage().isFed()) {
      move(owner.hasPersonalFeed() ? owner::begin : owner::end);
    }
    owner.useEmbedder(embedder);
    long next = items.advance(now);
    if (items.isDone() && owner.stage() == Stage.STARTING) {
      move(owner::complete);
    } else if (items.isDone() && owner.stage() == Stage.ENDING) {
      move(owner::forget);
    }
    flush();
    return next;
  }

  void flush() {
    writer.flush();
  }

  private void move(Runnable change) {
    change.run();
    items.enter(owner.stage());
  }
}
