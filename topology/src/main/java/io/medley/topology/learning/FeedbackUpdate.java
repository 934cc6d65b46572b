package io.medley.topology.learning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a record of the feedback topic says of its user, on its way between processors.
 *
 * @param asOf its time, to be compared with the user's erasure; 0 if that is unknown
 * @param identity what a second delivery would share with it, if that could pass for a newer event:
 *     the hash of its id if it has no time, or of a time that has not come yet. Otherwise 0
 */
@Internal
public record FeedbackUpdate(
    Kind kind, long asOf, long identity, byte[] body, @Nullable String selection) {
  /** Earlier releases sent a reaction alone, so the numbers below this one are left to those. */
  private static final byte FORMAT = 64;

  private static final byte WITH_SELECTION = 65;

  private static final int HEAD = 2 + 2 * Long.BYTES;

  /** The ordinals are stored, so a new kind goes at the end. */
  public enum Kind {
    /** The body is as {@link Histories#toBytes} wrote it. */
    REACTION,
    ERASURE,
    /** The record became a dead letter. The body is its key as sent, unless that was plain. */
    REFUSAL,
    /** The user is to become the member whom the body names. */
    MERGE,
    /** The visitor whom the body names has become this user. */
    LINK,
    /** That visitor no longer leads to this user. */
    UNLINK,
    /** The visitor whom the body names leads to this user, who must not lead back to them. */
    CYCLE_CHECK,
    /** All that a visitor did with one item, as a packed history. */
    MERGED_ITEM,
    /** The body is a page of an export's erasures, for every partition. */
    ERASURES,
    /** The body is a {@code ShownList}. */
    IMPRESSION,
    /** As {@link #REFUSAL}, for a record of the topic of impressions. */
    IMPRESSION_REFUSAL
  }

  /** One that names no selection. */
  public FeedbackUpdate(Kind kind, long asOf, long identity, byte[] body) {
    this(kind, asOf, identity, body, null);
  }

  /** One that its time tells from any newer event. */
  public FeedbackUpdate(Kind kind, long asOf, byte[] body) {
    this(kind, asOf, 0, body, null);
  }

  @SuppressWarnings("EnumOrdinal")
  public byte[] toBytes() {
    byte[] named = selection == null ? new byte[0] : selection.getBytes(UTF_8);
    ByteBuffer out =
        ByteBuffer.allocate(
            HEAD + (selection == null ? 0 : Integer.BYTES + named.length) + body.length);
    out.put(selection == null ? FORMAT : WITH_SELECTION)
        .put((byte) kind.ordinal())
        .putLong(asOf)
        .putLong(identity);
    if (selection != null) {
      out.putInt(named.length).put(named);
    }
    return out.put(body).array();
  }

  /** Earlier releases sent null for an erasure, which is then as of the time it was read. */
  public static FeedbackUpdate fromBytes(byte @Nullable [] bytes, long readAt) {
    if (bytes == null) {
      return new FeedbackUpdate(Kind.ERASURE, readAt, new byte[0]);
    }
    StoredFormat.requireKnown("feedback update", bytes[0], WITH_SELECTION);
    if (bytes[0] < FORMAT) {
      return new FeedbackUpdate(Kind.REACTION, Histories.fromBytes(bytes).time(), bytes);
    }
    int named = bytes[0] == FORMAT ? -1 : ByteBuffer.wrap(bytes).getInt(HEAD);
    return new FeedbackUpdate(
        Kind.values()[bytes[1]],
        ByteBuffer.wrap(bytes).getLong(2),
        ByteBuffer.wrap(bytes).getLong(2 + Long.BYTES),
        Arrays.copyOfRange(bytes, named < 0 ? HEAD : HEAD + Integer.BYTES + named, bytes.length),
        named < 0 ? null : new String(bytes, HEAD + Integer.BYTES, named, UTF_8));
  }
}
