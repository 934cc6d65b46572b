package io.medley.topology.split;

import io.medley.topology.plan.ToShard;

/**
 * Numbered messages from a split catalogue's owner to every shard. Once all have answered one, the
 * owner has every change that they took in before it.
 */
final class Pings {
  private final PartContext part;

  // An earlier owner's pings may still be answered, and must count as older than this one's.
  private long last = System.currentTimeMillis() * 1_000;
  private boolean wanted;

  Pings(PartContext part) {
    this.part = part;
  }

  /** Asks for another ping, and returns the number that it will have. */
  long wantNext() {
    wanted = true;
    return last + 1;
  }

  void sendIfWanted() {
    if (wanted) {
      wanted = false;
      part.toShards(part.partitions(), new ToShard.Ping(++last));
    }
  }
}
