package io.medley.topology.split;

import io.medley.topology.items.ShardContext;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToShard;
import io.medley.topology.store.PrefixedStore;
import java.util.List;
import java.util.stream.IntStream;

/** One shard's place in a split catalogue. */
record PartContext(String catalog, int number, ShardContext shard) {
  static PartContext of(String catalog, ShardContext shard) {
    return new PartContext(
        catalog,
        Placement.shardAt(catalog, shard.partition(), shard.settings().partitions()),
        shard);
  }

  /** The catalogue's entries in one of the tables that only split catalogues have. */
  PrefixedStore table(String name) {
    return shard.stores().split().in(name).in(catalog);
  }

  void toOwner(ToOwner message) {
    shard.outbox().toOwner(catalog, message);
  }

  void toShard(int other, ToShard message) {
    shard.outbox().toShard(catalog, other, message);
  }

  /** Sends to the shards with numbers below this one. */
  void toShards(int count, ToShard message) {
    IntStream.range(0, count).forEach(other -> toShard(other, message));
  }

  int partitions() {
    return shard.settings().partitions();
  }

  /** Sends a model, in its stored parts, to the first so many shards. */
  void modelToShards(int shards, List<byte[]> parts) {
    parts.forEach(bytes -> toShards(shards, new ToShard.ModelPart(bytes)));
  }
}
