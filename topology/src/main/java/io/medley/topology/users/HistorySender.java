package io.medley.topology.users;

import io.medley.solvers.personal.Interactions;
import io.medley.topology.plan.PackedHistories;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.publish.Outbox;
import io.medley.topology.store.StoreWalk;
import java.util.List;

/**
 * Sends an owner on another instance this partition's share of the histories that it learns from.
 */
final class HistorySender {
  private static final int PAGES_AT_ONCE = 5;

  private final String catalog;
  private final long request;
  private final Outbox outbox;
  private final StoreWalk walk;
  private final PackedHistories packed;
  private int room;
  private int roomForUsers;
  private String lastUser = "";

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
    roomForUsers = Interactions.MOST_USERS / partition.settings.partitions();
  }

  /** Returns whether more is left. */
  boolean sendSome() {
    for (int pages = 0; pages < PAGES_AT_ONCE && room > 0; pages++) {
      walk.step(this::add);
    }
    packed.flush();
    boolean more = room > 0 && !walk.isDone();
    if (!more) {
      outbox.toOwner(catalog, new ToOwner.HistoryPage(request, List.of(), true));
    }
    return more;
  }

  private void add(String key, byte[] reactions) {
    String user = key.substring(0, Interactions.PSEUDONYM_LENGTH);
    if (!user.equals(lastUser) && roomForUsers-- == 0) {
      room = 0;
    }
    lastUser = user;
    if (room-- > 0) {
      packed.add(key, reactions);
    }
  }
}
