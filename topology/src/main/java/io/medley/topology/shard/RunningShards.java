package io.medley.topology.shard;

import io.medley.solvers.Internal;
import io.medley.topology.learning.LocalHistories;
import io.medley.topology.plan.KnownPlans;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The shards that are running in this instance. Stream threads add and remove; any thread reads.
 */
@Internal
public final class RunningShards {
  private final Map<Integer, ShardView> shards = new ConcurrentHashMap<>();

  private final KnownPlans plans = new KnownPlans();

  private final LocalHistories histories = new LocalHistories(shards::containsKey);

  /** The histories that they can read without asking. */
  public LocalHistories histories() {
    return histories;
  }

  /** The plans that they have read. */
  public KnownPlans plans() {
    return plans;
  }

  /** A live view, by partition number. */
  public Map<Integer, ShardView> byPartition() {
    return Collections.unmodifiableMap(shards);
  }

  void started(ShardView shard) {
    shards.put(shard.partition, shard);
  }

  void stopped(ShardView shard) {
    shards.remove(shard.partition, shard);
    shard.close();
  }
}
