package io.medley.topology.publish;

import io.medley.schemas.Selection;
import io.medley.solvers.Internal;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What was last published under a key. It outlives its feed, so that versions carry on if the feed
 * comes back.
 *
 * @param selection null before the first publication and after the feed is deleted
 */
@Internal
public record Publication(long version, @Nullable Selection selection) {
  public static final Publication NONE = new Publication(0, null);

  private static final byte FORMAT = 1;
  private static final int HEAD = 1 + Long.BYTES;

  /** That of the selection; 0 without one. */
  long timestamp() {
    return selection == null ? 0 : selection.getTimestamp();
  }

  public byte[] toBytes() {
    byte[] body = selection == null ? new byte[0] : StoredFormat.SELECTION.write(selection);
    return ByteBuffer.allocate(HEAD + body.length).put(FORMAT).putLong(version).put(body).array();
  }

  public static Publication fromBytes(byte[] bytes) {
    StoredFormat.requireKnown("publication", bytes[0], FORMAT);
    long version = ByteBuffer.wrap(bytes).getLong(1);
    byte[] body = Arrays.copyOfRange(bytes, HEAD, bytes.length);
    return new Publication(version, body.length == 0 ? null : StoredFormat.SELECTION.read(body));
  }
}
