package io.medley.topology.publish;

import io.medley.solvers.Internal;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.Mark;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A record on its way to the users' partitions, under the key of what it is about.
 *
 * @param body the thing in its stored form; null deletes it
 * @param mark what the view must have read before this takes effect; or null
 */
@Internal
public record UserUpdate(Kind kind, byte @Nullable [] body, @Nullable Mark mark) {
  private static final byte PLAIN = 1;
  private static final byte WITH_MARK = 2;

  /** What is updated. The ordinals are stored, so a new kind goes at the end. */
  public enum Kind {
    FEEDBACK,
    /** This and the other former kinds carried copies of catalogues, which views have replaced. */
    FORMER_ITEM,
    FORMER_EXPIRED_ITEM,
    FEED,
    FORMER_MODEL_PART,
    FORMER_END_OF_COPY,
    SETTINGS,
    FORMER_NEIGHBOURS,
    /** A split catalogue's plan. */
    PLAN,
    /** A catalogue's owner asks for histories to learn from; the body numbers the request. */
    HISTORIES_WANTED,
    /** The catalogue's view has changed, up to the mark. */
    VIEW_CHANGED,
    /** The scale that the model found the catalogue's ratings to be on, as text. */
    RATING_SCALE,
    /** A page of the erasures that came with an export. */
    ERASURES,
    /** The catalogue has been dropped. */
    DROP
  }

  public UserUpdate(Kind kind, byte @Nullable [] body) {
    this(kind, body, null);
  }

  @SuppressWarnings("EnumOrdinal")
  public byte[] toBytes() {
    byte[] rest = body == null ? new byte[0] : body;
    int head = mark == null ? 2 : 2 + Integer.BYTES + Long.BYTES;
    ByteBuffer out = ByteBuffer.allocate(head + rest.length);
    out.put(mark == null ? PLAIN : WITH_MARK).put((byte) kind.ordinal());
    if (mark != null) {
      out.putInt(mark.sender()).putLong(mark.number());
    }
    return out.put(rest).array();
  }

  public static UserUpdate fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    StoredFormat.requireKnown("update", in.get(), WITH_MARK);
    Kind kind = Kind.values()[in.get()];
    Mark mark = bytes[0] == PLAIN ? null : new Mark(in.getInt(), in.getLong());
    return new UserUpdate(
        kind,
        in.hasRemaining() ? Arrays.copyOfRange(bytes, in.position(), bytes.length) : null,
        mark);
  }
}
