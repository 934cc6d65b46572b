package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCount;
import io.medley.solvers.personal.pairs.PairWindow;
import io.medley.topology.store.StoredFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/**
 * The bytes of pair counts: a format number, then Avro's numbers and strings. A window is its
 * centre and its ids. Neighbours are each one's id and three sums.
 */
@Internal
public final class PairFormats {
  private static final byte FORMAT = 1;

  /** Where ids are so long that neighbours would not fit a record, the weakest are left out. */
  private static final int MOST_BYTES = 128 << 10;

  private interface Writer {
    void write(BinaryEncoder out, ByteArrayOutputStream written) throws IOException;
  }

  private interface Reader<T> {
    T read(BinaryDecoder in) throws IOException;
  }

  private PairFormats() {}

  public static byte[] write(PairWindow window) {
    return encode(
        (out, written) -> {
          out.writeInt(window.centre());
          for (String item : window.items()) {
            out.writeString(item);
          }
        });
  }

  static PairWindow window(byte[] bytes) {
    return decode(
        bytes,
        in -> {
          int centre = in.readInt();
          List<String> items = new ArrayList<>();
          while (!in.isEnd()) {
            items.add(in.readString());
          }
          return new PairWindow(items, centre);
        });
  }

  /** Hears where one id lies in a window's bytes. */
  interface IdReader {
    /** The gap is how many places it stands after the centre, and negative before it. */
    void read(int gap, int from, int to);
  }

  /** Reads all ids of a window but its centre's, without copying them. */
  static void readIds(byte[] window, IdReader reader) {
    decode(
        window,
        in -> {
          int gap = -in.readInt();
          for (; !in.isEnd(); gap++) {
            int length = in.readInt();
            int from = window.length - in.inputStream().available();
            if (gap != 0) {
              reader.read(gap, from, from + length);
            }
            in.skipFixed(length);
          }
          return gap;
        });
  }

  /** An item's neighbours, as views hold them. */
  public static byte[] write(Neighbours neighbours) {
    return encode(
        (out, written) -> {
          for (int place = 0; place < neighbours.size() && written.size() < MOST_BYTES; place++) {
            PairCount count = neighbours.count(place);
            out.writeString(neighbours.item(place));
            out.writeLong(count.after());
            out.writeLong(count.before());
            out.writeLong(count.users());
          }
        });
  }

  public static Neighbours neighbours(byte[] bytes) {
    return decode(
        bytes,
        in -> {
          List<Map.Entry<String, PairCount>> pairs = new ArrayList<>(Neighbours.MOST);
          while (!in.isEnd()) {
            // An id is among the neighbours of many items; interned, it takes memory once.
            String item = in.readString().intern();
            pairs.add(Map.entry(item, new PairCount(in.readLong(), in.readLong(), in.readLong())));
          }
          return new Neighbours(pairs);
        });
  }

  private static byte[] encode(Writer writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    bytes.write(FORMAT);
    BinaryEncoder out = EncoderFactory.get().binaryEncoder(bytes, null);
    try {
      writer.write(out, bytes);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static <T> T decode(byte[] bytes, Reader<T> reader) {
    StoredFormat.requireKnown("pair count", bytes[0], FORMAT);
    try {
      return reader.read(DecoderFactory.get().binaryDecoder(bytes, 1, bytes.length - 1, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
