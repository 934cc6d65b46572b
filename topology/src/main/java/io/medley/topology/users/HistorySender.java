package io.medley.topology.users;

import io.medley.solvers.personal.Interactions;
import io.medley.topology.plan.PackedHistories;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.publish.Outbox;
import io.medley.topology.store.StoreWalk;
import java.util.List;

/** Sends a split catalogue's owner this partition's share of the histories that it learns from. */
final class HistorySender {
  private static final int PAGES_AT_ONCE = 5;

  private final String catalog;
  private final long request;
  private final Outbox outbox;
  private final StoreWalk walk;
  private final PackedHistories packed;
  private int room;

  HistorySender(String catalog, long request, UserContext partition) {
    this.catalog = catalog;
    this.request = request;
    outbox = partition.outbox;
    // The order is that of the pseudonyms, so the first users are a fair sample.
    walk = new StoreWalk(partition.histories.entriesOf(catalog));
    packed =
        new PackedHistories(
            some -> outbox.toOwner(catalog, new ToOwner.HistoryPage(request, some, false)));
    room = Interactions.MOST_PAIRS / partition.settings.partitions();
  }

  /** Returns whether more is left. */
  boolean sendSome() {
    for (int pages = 0; pages < PAGES_AT_ONCE && room > 0; pages++) {
      walk.step(
          (key, reactions) -> {
            if (room-- > 0) {
              packed.add(key, reactions);
            }
          });
    }
    packed.flush();
    boolean more = room > 0 && !walk.isDone();
    if (!more) {
      outbox.toOwner(catalog, new ToOwner.HistoryPage(request, List.of(), true));
    }
    return more;
  }
}
