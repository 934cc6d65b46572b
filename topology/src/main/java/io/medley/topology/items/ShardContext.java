package io.medley.topology.items;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.TopologySettings;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.learning.CachedPairs;
import io.medley.topology.publish.Outbox;
import io.medley.topology.publish.Position;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.SolverPool;
import org.jspecify.annotations.Nullable;

/** What the catalogues and feeds of one stream task work with. Only its thread may use it. */
@Internal
public record ShardContext(
    int partition,
    TopologySettings settings,
    ShardStores stores,
    Outbox outbox,
    Position.Counter positions,
    SolverPool pool,
    EmbedderPool embedders,
    CatchUpThrottle throttle,
    FeedSolver solver,
    CachedPairs pairsForRequests) {

  /** Sends to every partition of users. */
  public void toUsers(Key key, UserUpdate.Kind kind, byte @Nullable [] body) {
    outbox.toUsers(key, new UserUpdate(kind, body, positions.next()));
  }

  /** The same, about a catalogue as a whole. */
  public void toUsers(String catalog, UserUpdate.Kind kind, byte @Nullable [] body) {
    toUsers(new Key(catalog, "*"), kind, body);
  }
}
