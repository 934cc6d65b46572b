package io.medley.topology.plan;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The plans that this instance has read from Kafka, so that input can go straight to its shard.
 * They may be old or missing: a shard passes on what belongs elsewhere. Any thread may use it.
 */
@Internal
public final class KnownPlans {
  private final Map<String, Plan> plans = new ConcurrentHashMap<>();

  /** The plan must be a committed one, since every shard must have it before any input under it. */
  public void learn(String catalog, Plan plan) {
    plans.merge(catalog, plan, (old, given) -> given.version() > old.version() ? given : old);
  }

  public boolean isSplit(String catalog) {
    return plans.containsKey(catalog);
  }

  /** The best guess at an item's shard. */
  public int shardOf(Key item) {
    Plan plan = plans.get(item.catalog());
    return plan == null ? 0 : plan.shardOf(item.name());
  }
}
