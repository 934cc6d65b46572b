package io.medley.topology.store;

import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the store of items. A {@link Stamp} goes before the item, unless an earlier release
 * wrote it to a whole catalogue. In a split one, a stamp alone records a deletion.
 *
 * @param item in {@link StoredFormat#ITEM}; null for a deletion
 */
@Internal
public record StoredItem(@Nullable Stamp stamp, byte @Nullable [] item) {
  /** Far above the numbers of the item's own formats, which stand in the same place. */
  private static final byte STAMPED = 64;

  /** The item in an entry that holds one. */
  public static Item read(byte[] entry) {
    return StoredFormat.ITEM.read(Objects.requireNonNull(fromBytes(entry).item));
  }

  public static StoredItem fromBytes(byte[] entry) {
    if (entry[0] != STAMPED) {
      return new StoredItem(null, entry);
    }
    int start = 1 + Stamp.BYTES;
    return new StoredItem(
        Stamp.readFrom(ByteBuffer.wrap(entry).position(1)),
        entry.length == start ? null : Arrays.copyOfRange(entry, start, entry.length));
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffer is allocated here.
  public byte[] toBytes() {
    if (stamp == null) {
      return Objects.requireNonNull(item);
    }
    byte[] rest = item == null ? new byte[0] : item;
    return stamp
        .writeTo(ByteBuffer.allocate(1 + Stamp.BYTES + rest.length).put(STAMPED))
        .put(rest)
        .array();
  }
}
