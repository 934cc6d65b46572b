package io.medley.topology;

/** What the catalogues and feeds of one stream task work with. Only its thread may use it. */
record Shard(
    TopologySettings settings,
    ShardStores stores,
    Outbox outbox,
    SolverPool pool,
    Pace pace,
    Solver solver) {

  /** How soon a shard looks again while a selection runs or items keep changing. */
  static final long TICK_MILLIS = 10;
}
