package io.medley.topology.catalog;

import io.medley.topology.TopologySettings;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.learning.CachedPairs;
import io.medley.topology.publish.Outbox;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.SolverPool;

/** What the catalogues and feeds of one stream task work with. Only its thread may use it. */
record ShardContext(
    TopologySettings settings,
    ShardStores stores,
    Outbox outbox,
    SolverPool pool,
    EmbedderPool embedders,
    CatchUpThrottle throttle,
    FeedSolver solver,
    CachedPairs pairsForRequests) {}
