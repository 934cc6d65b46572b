package io.medley.topology;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Puts the blocks, indexes and write buffers of all stores under one budget. It also makes each
 * store {@link FailOnFullDisk fail on a full disk}.
 */
public final class StoreMemory implements RocksDBConfigSetter {
  static final String BUDGET_BYTES = "medley.store.memory.bytes";

  // Stores come and go with every rebalance, so a budget lasts as long as the process.
  private static final Map<Long, Budget> BUDGETS = new ConcurrentHashMap<>();

  private record Budget(Cache cache, WriteBufferManager writeBuffers) {
    static Budget of(long bytes) {
      Cache cache = new LRUCache(bytes, -1, false, 0.1);
      return new Budget(cache, new WriteBufferManager(bytes / 2, cache));
    }
  }

  /** Called by Kafka Streams for each store. */
  public StoreMemory() {}

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    long bytes = Long.parseLong(String.valueOf(configs.get(BUDGET_BYTES)));
    share(bytes, options, (BlockBasedTableConfig) options.tableFormatConfig());
  }

  /** Puts a database that is not one of Kafka Streams' stores under the same budget. */
  public static void share(TopologySettings settings, Options options) {
    share(settings.storeMemoryBytes, options, new BlockBasedTableConfig());
  }

  private static void share(long bytes, Options options, BlockBasedTableConfig table) {
    Budget budget = BUDGETS.computeIfAbsent(bytes, Budget::of);
    table.setBlockCache(budget.cache());
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(budget.writeBuffers());
    options.setWriteBufferSize(bytes / 8);
    options.setListeners(List.of(FailOnFullDisk.LISTENER));
  }

  @Override
  public void close(String storeName, Options options) {}

  /** The bytes of this budget that are in use, write buffers included. */
  static long usage(long budgetBytes) {
    Budget budget = BUDGETS.get(budgetBytes);
    return budget == null ? 0 : budget.cache().getUsage();
  }
}
