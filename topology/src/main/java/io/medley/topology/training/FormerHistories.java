package io.medley.topology.training;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.items.ShardStores;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreWalk;
import java.util.List;

/**
 * Removes the second copy of each history, which earlier releases kept on a whole catalogue's
 * owner. The windows that were counted from it stay and go on serving, while the partitions of
 * users write each of them again.
 */
@Internal
public final class FormerHistories {
  private final PrefixedStore histories;
  private final PrefixedStore partitionsHeardFrom;
  private final StoredPairs pairs;
  private final List<StoreWalk> leftovers;

  public FormerHistories(String catalog, StoredPairs pairs, ShardStores stores) {
    this.pairs = pairs;
    histories = stores.formerHistories(catalog);
    partitionsHeardFrom = stores.partitionsWithFeedback(catalog);
    leftovers =
        List.of(
            new StoreWalk(pairs.uncountedUsers()),
            new StoreWalk(pairs.countedUnder()),
            new StoreWalk(histories));
  }

  /**
   * Takes feedback that an earlier release had sent here. It may remove items from the history,
   * whose windows nobody would write again; so all of the user's windows go.
   */
  public void takeLateFeedback(String user) {
    String pseudonym = Interactions.pseudonym(user);
    PrefixedStore own = histories.in(pseudonym);
    own.keys().forEach(item -> pairs.put(item, pseudonym, null, true));
    own.clear();
  }

  /** Deletes a page, and says whether more may follow. */
  public boolean deleteSome() {
    // Word from a partition of users comes after all that an earlier release sent.
    return !leftovers.stream().allMatch(StoreWalk::isDone)
        && partitionsHeardFrom.keyFrom("") != null
        && leftovers.stream().anyMatch(StoreWalk::deleteSome);
  }
}
