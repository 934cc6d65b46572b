package io.medley.topology.items;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.TopologySettings;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.learning.CachedPairs;
import io.medley.topology.learning.LocalHistories;
import io.medley.topology.publish.Outbox;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.shown.ShownCatalog;
import io.medley.topology.view.Mark;

/** What the catalogues and feeds of one stream task work with. Only its thread may use it. */
@Internal
public record ShardContext(
    int partition,
    TopologySettings settings,
    ShardStores stores,
    Outbox outbox,
    Mark.Counter marks,
    SolverPool pool,
    EmbedderPool embedders,
    CatchUpThrottle throttle,
    FeedSolver solver,
    CachedPairs pairsForRequests,
    LocalHistories histories) {

  /**
   * What the owner of the catalogue with this name, these items and this view keeps of impressions.
   */
  public ShownCatalog shown(String catalog, LearnedCatalog items, ViewOwner view) {
    return new ShownCatalog(
        items,
        stores.shown(catalog),
        stores.outcomes(catalog),
        stores.rates(catalog),
        pool,
        view::changeRates);
  }

  /** Sends to every partition of users, about a catalogue as a whole. */
  public void toUsers(String catalog, UserUpdate update) {
    outbox.toUsers(new Key(catalog, "*"), update);
  }
}
