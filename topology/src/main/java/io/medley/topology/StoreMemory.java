package io.medley.topology;

import io.medley.topology.store.WriteBuffers;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/**
 * Puts the blocks, indexes and write buffers of all stores under one budget. It also makes each
 * store {@link FailOnFullDisk fail on a full disk}.
 */
public final class StoreMemory implements RocksDBConfigSetter {

  // Stores come and go with every rebalance, so a budget lasts as long as the process.
  private static final Map<Long, Budget> BUDGETS = new ConcurrentHashMap<>();

  /**
   * A cache is divided into 2^n parts. RocksDB's 64 would each be too small for the index and the
   * filter of a large file, which every read would then load anew.
   */
  private static final int CACHE_SHARD_BITS = 2;

  private static final double FILTER_SHARE_OF_A_WRITE_BUFFER = 0.02;

  private record Budget(Cache cache, WriteBufferManager writeBuffers) {
    static Budget of(long bytes) {
      Cache cache = new LRUCache(bytes, CACHE_SHARD_BITS, false, 0.1);
      return new Budget(cache, new WriteBufferManager(WriteBuffers.of(bytes).limitBytes(), cache));
    }
  }

  /** Called by Kafka Streams for each store. */
  public StoreMemory() {}

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    long bytes = Long.parseLong(String.valueOf(configs.get(WriteBuffers.BUDGET_BYTES)));
    share(bytes, options, (BlockBasedTableConfig) options.tableFormatConfig());
  }

  /** Puts a database that is not one of Kafka Streams' stores under the same budget. */
  public static void share(TopologySettings settings, Options options) {
    share(settings.storeMemoryBytes, options, new BlockBasedTableConfig());
  }

  /** Has such a database flushed when others need the memory; close the result before it. */
  public static WriteBuffers.Member watch(TopologySettings settings, RocksDB db) {
    return WriteBuffers.of(settings.storeMemoryBytes).add(db, List.of(db.getDefaultColumnFamily()));
  }

  private static void share(long bytes, Options options, BlockBasedTableConfig table) {
    Budget budget = BUDGETS.computeIfAbsent(bytes, Budget::of);
    table.setBlockCache(budget.cache());
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(budget.writeBuffers());
    options.setWriteBufferSize(bytes / 8);
    options.setArenaBlockSize(WriteBuffers.BLOCK_BYTES);
    // Many reads are of keys that are not there, or only in a file. Filters spare them the search.
    options.setMemtableWholeKeyFiltering(true);
    options.setMemtablePrefixBloomSizeRatio(FILTER_SHARE_OF_A_WRITE_BUFFER);
    options.setOptimizeFiltersForHits(false);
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
