package io.medley.topology.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import java.util.Random;
import org.apache.kafka.common.utils.Utils;

/**
 * Which partition holds what. A catalogue numbers the partitions from its owner on, so its shard 0
 * is the owner. Stored data depends on all of this, so it must never change.
 */
@Internal
public final class Placement {
  private static final byte SLASH = '/';

  private Placement() {}

  /** The partition of one of a catalogue's shards. */
  public static int partitionOf(String catalog, int shard, int partitions) {
    return (Utils.toPositive(Utils.murmur2(catalog.getBytes(UTF_8))) % partitions + shard)
        % partitions;
  }

  /** The number by which a catalogue knows this partition. */
  public static int shardAt(String catalog, int partition, int partitions) {
    return Math.floorMod(partition - partitionOf(catalog, 0, partitions), partitions);
  }

  /**
   * An item's shard, by Lamping and Veach's jump hash: when the number of shards changes, only the
   * items of the added or removed ones move.
   */
  public static int shardOf(String id, int shards) {
    Random jumps = new Random(Utils.murmur2(id.getBytes(UTF_8)));
    int shard = 0;
    for (double next = 0; next < shards; next = (shard + 1) / (1 - jumps.nextDouble())) {
      shard = (int) next;
    }
    return shard;
  }

  /** The partition of users that keeps a user's history. */
  public static int partitionOfUser(Key user, int partitions) {
    return Utils.toPositive(Utils.murmur2(user.toBytes())) % partitions;
  }

  /**
   * The key of a record for one shard: the catalogue and, but for the owner, a slash and the shard.
   */
  public static byte[] address(String catalog, int shard) {
    return (shard == 0 ? catalog : catalog + "/" + shard).getBytes(UTF_8);
  }

  /** The catalogue in an {@link #address}. */
  public static String catalogIn(byte[] address) {
    return new String(address, 0, endOfCatalog(address), UTF_8);
  }

  /** The partition that an {@link #address} stands for. */
  public static int partitionAt(byte[] address, int partitions) {
    int digits = endOfCatalog(address) + 1;
    int shard =
        digits > address.length
            ? 0
            : Integer.parseInt(new String(address, digits, address.length - digits, UTF_8));
    return partitionOf(catalogIn(address), shard, partitions);
  }

  private static int endOfCatalog(byte[] address) {
    int end = 0;
    while (end < address.length && address[end] != SLASH) {
      end++;
    }
    return end;
  }
}
