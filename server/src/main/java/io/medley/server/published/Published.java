package io.medley.server.published;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.topology.publish.PublishRules;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * A selection, ready to be served.
 *
 * @param at when it was published, in milliseconds since 1970
 * @param json the selection in UTF-8, on one line
 * @param members the ids of its items, which spare a check of them the parsing
 * @param namedInReasons the ids in its reasons
 */
public record Published(
    long version,
    long at,
    byte[] json,
    List<String> members,
    List<String> namedInReasons,
    boolean experiment) {
  public static Published of(Selection selection, long at) {
    List<String> named =
        selection.getItems().stream()
            .map(SelectedItem::getBecause)
            .filter(Objects::nonNull)
            .flatMap(reason -> reason.getItems().stream())
            .distinct()
            .toList();
    return new Published(
        selection.getVersion(),
        at,
        RecordJson.write(selection).getBytes(UTF_8),
        PublishRules.ids(selection),
        named,
        selection.getExperiment());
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
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(2 * json.length);
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeLong(version);
      out.writeLong(at);
      writeIds(out, members);
      writeIds(out, namedInReasons);
      out.writeBoolean(experiment);
      out.write(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Published fromBytes(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      long version = in.readLong();
      long at = in.readLong();
      List<String> members = readIds(in);
      List<String> named = readIds(in);
      boolean experiment = in.readBoolean();
      return new Published(
          version,
          at,
          Arrays.copyOfRange(bytes, bytes.length - in.available(), bytes.length),
          members,
          named,
          experiment);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void writeIds(DataOutputStream out, List<String> ids) throws IOException {
    out.writeInt(ids.size());
    for (String id : ids) {
      out.writeUTF(id);
    }
  }

  private static List<String> readIds(DataInputStream in) throws IOException {
    List<String> ids = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      ids.add(in.readUTF());
    }
    return ids;
  }
}
