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
 * @param position null for feedback, and for all that the first release sent
 */
@Internal
public record UserUpdate(Kind kind, byte @Nullable [] body, @Nullable Position position) {
  private static final byte PLAIN = 1;
  private static final byte WITH_POSITION = 2;

  /** What is updated. The ordinals are stored, so a new kind goes at the end. */
  public enum Kind {
    FEEDBACK,
    ITEM,
    EXPIRED_ITEM,
    FEED,
    MODEL_PART,
    /** The catalogue's copy is not needed any more. */
    END_OF_COPY,
    SETTINGS,
    /** The strongest pair counts of several items, whose ids are in the body. */
    NEIGHBOURS,
    /** A split catalogue's plan. */
    PLAN,
    /** A split catalogue's owner asks for histories to learn from; the body numbers the request. */
    HISTORIES_WANTED
  }

  public UserUpdate(Kind kind, byte @Nullable [] body) {
    this(kind, body, null);
  }

  @SuppressWarnings("EnumOrdinal")
  public byte[] toBytes() {
    byte[] rest = body == null ? new byte[0] : body;
    int head = position == null ? 2 : 2 + Integer.BYTES + Long.BYTES;
    ByteBuffer out = ByteBuffer.allocate(head + rest.length);
    out.put(position == null ? PLAIN : WITH_POSITION).put((byte) kind.ordinal());
    if (position != null) {
      out.putInt(position.sender()).putLong(position.number());
    }
    return out.put(rest).array();
  }

  public static UserUpdate fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    StoredFormat.requireKnown("update", in.get(), WITH_POSITION);
    Kind kind = Kind.values()[in.get()];
    Position position = bytes[0] == PLAIN ? null : new Position(in.getInt(), in.getLong());
    return new UserUpdate(
        kind,
        in.hasRemaining() ? Arrays.copyOfRange(bytes, in.position(), bytes.length) : null,
        position);
  }
}
