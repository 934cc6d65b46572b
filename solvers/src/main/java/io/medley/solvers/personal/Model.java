package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What was learned of a catalogue's items and labels. It names no user, and never changes. */
public final class Model {
  /** The number of features that are learned. */
  public static final int DIMENSION = 32;

  /** Knows nothing, so it makes items alike just as far as they share labels. */
  public static final Model EMPTY = new Model(Map.of(), Map.of(), null);

  private static final int FORMAT = 1;

  /**
   * Starts what format 2 adds: the rating scale. It follows a whole model of format 1, so an
   * instance that knows only that format still reads the rest.
   */
  private static final int SCALE_SECTION = 2;

  /** An item's vector and its users, or a label's mean vector and its items. */
  record Learned(float[] vector, int count) {}

  private final Map<String, Learned> items;
  private final Map<String, Learned> labels;
  private final @Nullable RatingScale scale;
  private final long pairs;
  private final double labelLength;

  Model(Map<String, Learned> items, Map<String, Learned> labels, @Nullable RatingScale scale) {
    this.scale = scale;
    this.items = items;
    this.labels = labels;
    pairs = items.values().stream().mapToLong(Learned::count).sum();
    Map<String, Learned> typical = labels.isEmpty() ? items : labels;
    double[] lengths =
        typical.values().stream()
            .mapToDouble(one -> Vectors.length(one.vector()))
            .sorted()
            .toArray();
    labelLength = lengths.length == 0 ? 1 : Math.max(1e-3, lengths[lengths.length / 2]);
  }

  /** The number of pairs of a user and an item that it was learned from. */
  public long pairs() {
    return pairs;
  }

  /** A model that knows the scale of the ratings and nothing else, for supplied features. */
  @Internal
  public static Model ofScale(@Nullable RatingScale scale) {
    return new Model(Map.of(), Map.of(), scale);
  }

  /** The scale that the ratings were read on; null if there were none. */
  public @Nullable RatingScale scale() {
    return scale;
  }

  /**
   * The item with learned features and, unless it has a score, its popularity as one. The mean
   * vector of its labels is added, and counts for less the more users the item has.
   */
  public CatalogItem describe(CatalogItem item) {
    Learned own = items.get(item.id());
    int users = own == null ? 0 : own.count();
    float[] features = own == null ? new float[DIMENSION] : own.vector().clone();
    for (String label : item.labels()) {
      Learned mean = labels.get(label);
      Vectors.addScaled(
          features,
          1f / item.labels().size() / (1 + users),
          mean == null ? Vectors.seededBy(label, DIMENSION, labelLength) : mean.vector());
    }
    double score = item.score() == null ? StrictMath.log1p(users) : item.score();
    return new CatalogItem(
        item.id(), item.labels(), features, score, item.cost(), item.expiresAt());
  }

  float @Nullable [] vector(String id) {
    Learned own = items.get(id);
    return own == null ? null : own.vector();
  }

  /** The stored form; equal models give equal bytes. */
  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(FORMAT);
      write(items, out);
      write(labels, out);
      if (scale != null) {
        out.writeByte(SCALE_SECTION);
        out.writeDouble(scale.low());
        out.writeDouble(scale.high());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Reads what {@link #toBytes} wrote, in this release or an earlier one. */
  public static Model fromBytes(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      int format = in.readByte();
      if (format != FORMAT) {
        throw new IllegalStateException(
            "a stored model has format %s, but this release reads %s; run the release that wrote it"
                .formatted(format, FORMAT));
      }
      return new Model(read(in), read(in), readScale(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable RatingScale readScale(DataInputStream in) throws IOException {
    return in.read() == SCALE_SECTION ? new RatingScale(in.readDouble(), in.readDouble()) : null;
  }

  private static void write(Map<String, Learned> table, DataOutputStream out) throws IOException {
    out.writeInt(table.size());
    ByteBuffer vector = ByteBuffer.allocate(DIMENSION * Float.BYTES);
    for (Map.Entry<String, Learned> row : new TreeMap<>(table).entrySet()) {
      out.writeUTF(row.getKey());
      out.writeInt(row.getValue().count());
      vector.asFloatBuffer().put(row.getValue().vector());
      out.write(vector.array());
    }
  }

  private static Map<String, Learned> read(DataInputStream in) throws IOException {
    Map<String, Learned> table = new HashMap<>();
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
