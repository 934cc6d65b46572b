package io.medley.server.routes;

import io.medley.server.transport.Call;
import io.medley.server.transport.Refusal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Serves an item's picture. Any producer can have written the bytes, so the type comes from their
 * signature, and only formats that cannot hold a script are served.
 */
final class Thumbnail {
  private static final int SIGNATURE_BYTES = 16;
  private static final Map<String, String> SIGNATURES =
      Map.of(
          "image/png", "89504e470d0a1a0a0000000d49484452",
          "image/jpeg", "ffd8ff.*",
          "image/gif", "474946383[79]61.*",
          "image/webp", "52494646.{8}57454250565038.*");

  private Thumbnail() {}

  static void send(Call call, @Nullable ByteBuffer thumbnail) throws IOException {
    if (thumbnail == null) {
      throw Refusal.notFound("thumbnail", "the item has no thumbnail");
    }
    byte[] bytes = new byte[thumbnail.remaining()];
    thumbnail.duplicate().get(bytes);
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, SIGNATURE_BYTES));
    for (Map.Entry<String, String> format : SIGNATURES.entrySet()) {
      if (start.matches(format.getValue())) {
        call.sendWithEtag(Call.etagOf(bytes), format.getKey(), bytes);
        return;
      }
    }
    throw Refusal.notFound("thumbnail", "the thumbnail is not a PNG, JPEG, GIF or WebP picture");
  }
}
