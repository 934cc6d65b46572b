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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  /**
   * The log's summary, each item's popularity over time, the fans, the attributes, the unliked
   * items, and the rest of the scorers.
   */
  private static final int TIME_SECTION = 4;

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
        out.writeByte(TIME_SECTION);
        writeTime(model, out);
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
              ? Popularity.untimed(users, in.readFloat(), in.readFloat())
              : Popularity.untimed(users, (float) users, 0));
    }
    Map<String, Double> weights = ranked ? ScorerFormat.readNumbers(in) : Map.of();
    LogSummary summary = LogSummary.NONE;
    Fans fans = Fans.NONE;
    List<AttributeScale> attributes = List.of();
    Set<String> unliked = new HashSet<>();
    Scorers scorers =
        weights.isEmpty()
            ? Scorers.DEFAULT
            : new Scorers(Scorer.untried(Scorer.Kind.LINEAR, weights), null);
    if (ranked && in.read() == TIME_SECTION) {
      summary = readSummary(in);
      for (String id : items.keySet()) {
        popularity.put(
            id, readTimes(popularity.getOrDefault(id, Popularity.NONE), summary.ladder(), in));
      }
      fans = readFans(in);
      attributes = readAttributes(in);
      for (int left = in.readInt(); left > 0; left--) {
        unliked.add(in.readUTF());
      }
      scorers =
          new Scorers(
              ScorerFormat.readRest(weights, in),
              in.readBoolean() ? ScorerFormat.readRest(ScorerFormat.readNumbers(in), in) : null);
    }
    return new Parts(
        items, labels, scale, popularity, unliked, trending, summary, fans, attributes, scorers);
  }

  private static void writeRanking(Parts model, DataOutputStream out) throws IOException {
    out.writeBoolean(model.trending());
    for (String id : new TreeSet<>(model.items().keySet())) {
      Popularity popularity = model.popularity().getOrDefault(id, Popularity.NONE);
      out.writeFloat(popularity.recentUsers());
      out.writeFloat(popularity.approval());
    }
    ScorerFormat.writeWeights(model.scorers().nextClick(), out);
  }

  private static void writeTime(Parts model, DataOutputStream out) throws IOException {
    LogSummary summary = model.summary();
    out.writeLong(summary.pace().present());
    out.writeDouble(summary.pace().medianAge());
    out.writeDouble(summary.ladder().longest());
    out.writeInt(summary.users());
    out.writeLong(summary.events());
    out.writeLong(summary.newestEvent());
    for (String id : new TreeSet<>(model.items().keySet())) {
      Popularity popularity = model.popularity().getOrDefault(id, Popularity.NONE);
      out.writeFloat(popularity.likedShare());
      out.writeFloat(popularity.activity());
      out.writeFloat(popularity.repeatShare());
      out.writeLong(popularity.firstSeen());
      out.writeFloat(popularity.meanAge());
      for (float count : popularity.ladder()) {
        out.writeFloat(count);
      }
    }
    writeFans(model.fans(), out);
    writeAttributes(model.attributes(), out);
    out.writeInt(model.unliked().size());
    for (String id : new TreeSet<>(model.unliked())) {
      out.writeUTF(id);
    }
    ScorerFormat.writeRest(model.scorers().nextClick(), out);
    Scorer nextVisit = model.scorers().nextVisit();
    out.writeBoolean(nextVisit != null);
    if (nextVisit != null) {
      ScorerFormat.writeWeights(nextVisit, out);
      ScorerFormat.writeRest(nextVisit, out);
    }
  }

  private static LogSummary readSummary(DataInputStream in) throws IOException {
    Pace pace = new Pace(in.readLong(), in.readDouble());
    return new LogSummary(
        pace, new Ladder(in.readDouble()), in.readInt(), in.readLong(), in.readLong());
  }

  private static Popularity readTimes(Popularity untimed, Ladder ladder, DataInputStream in)
      throws IOException {
    Popularity timed =
        new Popularity(
            untimed.users(),
            untimed.recentUsers(),
            untimed.approval(),
            in.readFloat(),
            in.readFloat(),
            in.readFloat(),
            in.readLong(),
            in.readFloat(),
            new float[ladder.rungs()]);
    for (int rung = 0; rung < ladder.rungs(); rung++) {
      timed.ladder()[rung] = in.readFloat();
    }
    return timed;
  }

  private static void writeAttributes(List<AttributeScale> scales, DataOutputStream out)
      throws IOException {
    out.writeInt(scales.size());
    for (AttributeScale scale : scales) {
      out.writeUTF(scale.name());
      out.writeInt(scale.quantiles().length);
      for (double quantile : scale.quantiles()) {
        out.writeDouble(quantile);
      }
    }
  }

  private static List<AttributeScale> readAttributes(DataInputStream in) throws IOException {
    List<AttributeScale> scales = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      AttributeScale scale = new AttributeScale(in.readUTF(), new double[in.readInt()]);
      for (int i = 0; i < scale.quantiles().length; i++) {
        scale.quantiles()[i] = in.readDouble();
      }
      scales.add(scale);
    }
    return scales;
  }

  private static void writeFans(Fans fans, DataOutputStream out) throws IOException {
    out.writeInt(fans.items().size());
    for (Fans.Item item : fans.items()) {
      out.writeUTF(item.id());
      out.writeByte(item.others().length);
      for (int i = 0; i < item.others().length; i++) {
        out.writeChar(item.others()[i]);
        out.writeChar(Fans.pack(item.strengths()[i]));
      }
      for (float feature : item.audience()) {
        out.writeChar(Fans.pack(feature));
      }
    }
  }

  private static Fans readFans(DataInputStream in) throws IOException {
    List<Fans.Item> items = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      String id = in.readUTF();
      int pairs = in.readUnsignedByte();
      Fans.Item item = new Fans.Item(id, new char[pairs], new float[pairs], new float[DIMENSION]);
      for (int i = 0; i < pairs; i++) {
        item.others()[i] = in.readChar();
        item.strengths()[i] = Fans.unpack(in.readChar());
      }
      for (int i = 0; i < DIMENSION; i++) {
        item.audience()[i] = Fans.unpack(in.readChar());
      }
      items.add(item);
    }
    return new Fans(items);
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
