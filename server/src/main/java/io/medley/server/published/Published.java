package io.medley.server.published;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * A selection, ready to be served.
 *
 * @param at when it was published, in milliseconds since 1970
 * @param json the selection in UTF-8, on one line
 */
public record Published(long version, long at, byte[] json) {
  private static final int HEAD = 2 * Long.BYTES;

  static Published of(Selection selection, long at) {
    return new Published(selection.getVersion(), at, RecordJson.write(selection).getBytes(UTF_8));
  }

  /**
   * The ETag, which is the same on every instance. The version alone is not enough: one URL serves
   * the shared set until a user has their own, and the two have separate version numbers.
   */
  public String etag() {
    CRC32C sum = new CRC32C();
    sum.update(json);
    return "\"" + version + "-" + Long.toHexString(sum.getValue()) + "\"";
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(HEAD + json.length).putLong(version).putLong(at).put(json).array();
  }

  static Published fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new Published(in.getLong(), in.getLong(), Arrays.copyOfRange(bytes, HEAD, bytes.length));
  }
}
