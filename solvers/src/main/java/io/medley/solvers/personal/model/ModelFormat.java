package io.medley.solvers.personal.model;

import static io.medley.solvers.personal.Model.DIMENSION;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Model.Learned;
import io.medley.solvers.personal.Model.Parts;
import io.medley.solvers.personal.RatingScale;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The bytes of a model: the format's number, the items' and the labels' vectors, and then optional
 * sections, each after its own number. A reader stops at the first section that it does not know.
 */
@Internal
public final class ModelFormat {
  private static final int FORMAT = 1;

  /** The rating scale. */
  private static final int SCALE_SECTION = 2;

  /** Whether it is trending, each item's recent users and approval, and the ranker's weights. */
  private static final int RANKING_SECTION = 3;

  private ModelFormat() {}

  public static byte[] write(Parts model) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(FORMAT);
      writeVectors(model.items(), out);
      writeVectors(model.labels(), out);
      RatingScale scale = model.scale();
      if (scale != null) {
        out.writeByte(SCALE_SECTION);
        out.writeDouble(scale.low());
        out.writeDouble(scale.high());
      }
      if (!model.items().isEmpty()) {
        out.writeByte(RANKING_SECTION);
        writeRanking(model, out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static Parts read(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      int format = in.readByte();
      if (format != FORMAT) {
        throw new IllegalStateException(
            "a stored model has format %s, but this release reads %s; run the release that wrote it"
                .formatted(format, FORMAT));
      }
      return readParts(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Parts readParts(DataInputStream in) throws IOException {
    Map<String, Learned> items = readVectors(in);
    Map<String, Learned> labels = readVectors(in);
    int section = in.read();
    RatingScale scale = null;
    if (section == SCALE_SECTION) {
      scale = new RatingScale(in.readDouble(), in.readDouble());
      section = in.read();
    }
    boolean ranked = section == RANKING_SECTION;
    boolean trending = ranked && in.readBoolean();
    Map<String, Popularity> popularity = new HashMap<>();
    for (Map.Entry<String, Learned> item : items.entrySet()) {
      int users = item.getValue().count();
      popularity.put(
          item.getKey(),
          ranked
              ? new Popularity(users, in.readFloat(), in.readFloat())
              : new Popularity(users, (float) users, 0));
    }
    Map<String, Double> weights = new HashMap<>();
    for (int left = ranked ? in.readInt() : 0; left > 0; left--) {
      weights.put(in.readUTF(), in.readDouble());
    }
    return new Parts(items, labels, scale, popularity, trending, Map.copyOf(weights));
  }

  private static void writeRanking(Parts model, DataOutputStream out) throws IOException {
    out.writeBoolean(model.trending());
    for (String id : new TreeSet<>(model.items().keySet())) {
      Popularity popularity = model.popularity().getOrDefault(id, Popularity.NONE);
      out.writeFloat(popularity.recentUsers());
      out.writeFloat(popularity.approval());
    }
    out.writeInt(model.weights().size());
    for (Map.Entry<String, Double> weight : new TreeMap<>(model.weights()).entrySet()) {
      out.writeUTF(weight.getKey());
      out.writeDouble(weight.getValue());
    }
  }

  private static void writeVectors(Map<String, Learned> table, DataOutputStream out)
      throws IOException {
    out.writeInt(table.size());
    ByteBuffer vector = ByteBuffer.allocate(DIMENSION * Float.BYTES);
    for (Map.Entry<String, Learned> row : new TreeMap<>(table).entrySet()) {
      out.writeUTF(row.getKey());
      out.writeInt(row.getValue().count());
      vector.asFloatBuffer().put(row.getValue().vector());
      out.write(vector.array());
    }
  }

  /** In the order in which they were written. */
  private static Map<String, Learned> readVectors(DataInputStream in) throws IOException {
    Map<String, Learned> table = new LinkedHashMap<>();
    byte[] bytes = new byte[DIMENSION * Float.BYTES];
    for (int left = in.readInt(); left > 0; left--) {
      String name = in.readUTF();
      Learned row = new Learned(new float[DIMENSION], in.readInt());
      in.readFully(bytes);
      ByteBuffer.wrap(bytes).asFloatBuffer().get(row.vector());
      table.put(name, row);
    }
    return table;
  }
}
