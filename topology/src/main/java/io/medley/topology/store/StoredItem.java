package io.medley.topology.store;

import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the store of items. A {@link Stamp} goes before the item, unless an earlier release
 * wrote it to a whole catalogue. In a split one, a stamp alone records a deletion. The item's
 * recent patches may go before all that.
 *
 * @param item in {@link StoredFormat#ITEM}; null for a deletion
 */
@Internal
public record StoredItem(@Nullable Stamp stamp, byte @Nullable [] item) {
  /** Far above the numbers of the item's own formats, which stand in the same place. */
  private static final byte STAMPED = 64;

  private static final byte PATCHED = 65;
  private static final int PATCHES_START = 1 + Integer.BYTES;

  /** The item in an entry that holds one. */
  public static Item read(byte[] entry) {
    return StoredFormat.ITEM.read(Objects.requireNonNull(fromBytes(entry).item));
  }

  public static StoredItem fromBytes(byte[] entry) {
    if (entry[0] == PATCHED) {
      return fromBytes(Arrays.copyOfRange(entry, endOfPatches(entry), entry.length));
    } else if (entry[0] != STAMPED) {
      return new StoredItem(null, entry);
    }
    int start = 1 + Stamp.BYTES;
    return new StoredItem(
        Stamp.readFrom(ByteBuffer.wrap(entry).position(1)),
        entry.length == start ? null : Arrays.copyOfRange(entry, start, entry.length));
  }

  /** The recent patches in an entry, in their stored form; null if it has none. */
  public static byte @Nullable [] patchesIn(byte[] entry) {
    return entry[0] == PATCHED
        ? Arrays.copyOfRange(entry, PATCHES_START, endOfPatches(entry))
        : null;
  }

  private static int endOfPatches(byte[] entry) {
    return PATCHES_START + ByteBuffer.wrap(entry).getInt(1);
  }

  /** The entry, with these recent patches if there are any. */
  @SuppressWarnings("ByteBufferBackingArray") // The buffer is allocated here.
  public byte[] toBytesWith(byte @Nullable [] patches) {
    byte[] plain = toBytes();
    return patches == null
        ? plain
        : ByteBuffer.allocate(PATCHES_START + patches.length + plain.length)
            .put(PATCHED)
            .putInt(patches.length)
            .put(patches)
            .put(plain)
            .array();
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
