package io.medley.topology.items;

import io.medley.solvers.Internal;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.ItemPatch;
import io.medley.topology.store.Stamp;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredItem;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a shard remembers about one item, for the patches and whole writes that may yet come late.
 *
 * @param patches those sent since the last whole write that has come, oldest first
 * @param expired the item, if it had expired when it came; a patch may have put its expiry off
 */
@Internal
public record RecentPatches(List<Patch> patches, @Nullable StoredItem expired) {
  static final RecentPatches NONE = new RecentPatches(List.of(), null);

  private static final byte FORMAT = 1;

  /**
   * One patch.
   *
   * @param checked its {@link CheckedRecord}, for a dead letter or another shard
   * @param stamp its place among the patches
   */
  public record Patch(byte[] checked, Stamp stamp, ItemPatch content) {
    static Patch of(byte[] checked, long readAt) {
      CheckedRecord record = CheckedRecord.fromBytes(checked);
      return new Patch(
          checked,
          record.stamp(readAt),
          ItemPatch.fromBytes(Objects.requireNonNull(record.stored())));
    }
  }

  /** The patches with one more in its place, and without any that a later one overwrites. */
  List<Patch> with(Patch next) {
    List<Patch> all = new ArrayList<>(patches);
    int place = 0;
    while (place < all.size() && !next.stamp.precedes(all.get(place).stamp)) {
      place++;
    }
    all.add(place, next);
    for (int i = all.size() - 2; i >= 0; i--) {
      ItemPatch earlier = all.get(i).content;
      if (all.subList(i + 1, all.size()).stream()
          .anyMatch(later -> later.content.overwrites(earlier))) {
        all.remove(i);
      }
    }
    return all;
  }

  boolean isEmpty() {
    return patches.isEmpty() && expired == null;
  }

  /** The stored form. The oldest patches are left out where it would pass the limit. */
  byte[] toBytes(long now, int mostBytes) {
    byte[] item = expired == null ? new byte[0] : expired.toBytes();
    int size = 1 + Long.BYTES + Integer.BYTES + item.length;
    int first = patches.size();
    while (first > 0 && size + sizeOf(patches.get(first - 1)) <= mostBytes) {
      size += sizeOf(patches.get(--first));
    }
    byte[] bytes = new byte[size];
    ByteBuffer out = ByteBuffer.wrap(bytes).put(FORMAT).putLong(now).putInt(item.length).put(item);
    for (Patch patch : patches.subList(first, patches.size())) {
      out.putLong(patch.stamp.time()).putInt(patch.checked.length).put(patch.checked);
    }
    return bytes;
  }

  /** Reads the stored form. */
  public static RecentPatches fromBytes(byte[] bytes) {
    StoredFormat.requireKnown("list of patches", bytes[0], FORMAT);
    ByteBuffer in = ByteBuffer.wrap(bytes).position(1 + Long.BYTES);
    byte[] item = take(in);
    List<Patch> patches = new ArrayList<>();
    while (in.hasRemaining()) {
      long readAt = in.getLong();
      patches.add(Patch.of(take(in), readAt));
    }
    return new RecentPatches(patches, item.length == 0 ? null : StoredItem.fromBytes(item));
  }

  static long writtenAt(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getLong(1);
  }

  private static int sizeOf(Patch patch) {
    return Long.BYTES + Integer.BYTES + patch.checked.length;
  }

  private static byte[] take(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return bytes;
  }
}
