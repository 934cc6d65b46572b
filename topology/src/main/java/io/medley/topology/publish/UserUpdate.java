package io.medley.topology.publish;

import io.medley.solvers.Internal;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A record on its way to the users' partitions, under the key of what it is about.
 *
 * @param body the thing in its stored form; null deletes it
 */
@Internal
public record UserUpdate(Kind kind, byte @Nullable [] body) {
  private static final byte FORMAT = 1;

  /** What is updated. The ordinals are stored, so a new kind goes at the end. */
  public enum Kind {
    FEEDBACK,
    ITEM,
    EXPIRED_ITEM,
    FEED,
    MODEL_PART,
    /** The catalogue has no personal feed any more, so its copy is not needed. */
    END_OF_COPY,
    SETTINGS,
    /** The strongest pair counts of several items, whose ids are in the body. */
    NEIGHBOURS
  }

  @SuppressWarnings("EnumOrdinal")
  public byte[] toBytes() {
    byte[] rest = body == null ? new byte[0] : body;
    return ByteBuffer.allocate(2 + rest.length)
        .put(FORMAT)
        .put((byte) kind.ordinal())
        .put(rest)
        .array();
  }

  public static UserUpdate fromBytes(byte[] bytes) {
    StoredFormat.requireKnown("update", bytes[0], FORMAT);
    return new UserUpdate(
        Kind.values()[bytes[1]],
        bytes.length == 2 ? null : Arrays.copyOfRange(bytes, 2, bytes.length));
  }
}
