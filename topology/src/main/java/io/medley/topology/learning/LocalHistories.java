package io.medley.topology.learning;

import io.medley.solvers.Internal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The histories of the partitions of users that run on this instance. Requests and learners read
 * them straight from the stores. Any thread may use it.
 */
@Internal
public final class LocalHistories {
  private final Map<Integer, Histories> running = new ConcurrentHashMap<>();
  private final IntPredicate shardRunsHere;

  public LocalHistories(IntPredicate shardRunsHere) {
    this.shardRunsHere = shardRunsHere;
  }

  public void started(int partition, Histories histories) {
    running.put(partition, histories);
  }

  public void stopped(int partition, Histories histories) {
    running.remove(partition, histories);
  }

  /** Null unless that partition runs here. Use only the methods that read from the store. */
  public @Nullable Histories of(int partition) {
    return running.get(partition);
  }

  /** Whether the shard of this partition can read these histories itself. */
  public boolean areReadableBy(int shardPartition) {
    return shardRunsHere.test(shardPartition);
  }
}
