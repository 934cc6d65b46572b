package io.medley.server.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.server.transport.Refusal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * An answer's {@code next}: the ids of all items shown so far, so that no instance has to remember
 * them. It is Base64 of a format number, the compressed ids and a checksum, which also covers the
 * catalogue's name. It is no secret: whoever changes one only changes their own next page.
 */
final class PageToken {
  private static final byte FORMAT = 1;
  private static final int MOST_IDS = 5_000;
  private static final int MOST_CHARACTERS = 500_000;
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

  private PageToken() {}

  static boolean canHold(List<String> ids) {
    return ids.size() <= MOST_IDS && ids.stream().mapToInt(String::length).sum() <= MOST_CHARACTERS;
  }

  static String write(String catalog, List<String> ids) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(FORMAT);
    try (DataOutputStream out = new DataOutputStream(new DeflaterOutputStream(bytes))) {
      out.writeShort(ids.size());
      for (String id : ids) {
        out.writeUTF(id);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return sealed(catalog, bytes.toByteArray());
  }

  /** Refuses with 400 what {@link #write} did not make for this catalogue. */
  static List<String> read(String catalog, String token) {
    try {
      byte[] bytes = Base64.getUrlDecoder().decode(token);
      byte[] body = Arrays.copyOf(bytes, Math.max(1, bytes.length - Integer.BYTES));
      if (body[0] == FORMAT && sealed(catalog, body).equals(token)) {
        return ids(body);
      }
    } catch (IllegalArgumentException | IOException damaged) {
      throw refusal();
    }
    throw refusal();
  }

  private static List<String> ids(byte[] body) throws IOException {
    try (DataInputStream in =
        new DataInputStream(
            new InflaterInputStream(new ByteArrayInputStream(body, 1, body.length)))) {
      List<String> ids = new ArrayList<>();
      int characters = 0;
      for (int left = in.readUnsignedShort(); left > 0; left--) {
        ids.add(in.readUTF());
        characters += ids.get(ids.size() - 1).length();
        if (ids.size() > MOST_IDS || characters > MOST_CHARACTERS) {
          throw refusal();
        }
      }
      return ids;
    }
  }

  private static String sealed(String catalog, byte[] body) {
    CRC32C checksum = new CRC32C();
    checksum.update(catalog.getBytes(UTF_8));
    checksum.update(body);
    return BASE64.encodeToString(
        ByteBuffer.allocate(body.length + Integer.BYTES)
            .put(body)
            .putInt((int) checksum.getValue())
            .array());
  }

  private static Refusal refusal() {
    return Refusal.bad(
        "after", "after must be the next of an earlier answer from this catalogue, unchanged");
  }
}
