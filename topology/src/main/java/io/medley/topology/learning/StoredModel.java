package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.personal.Model;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A catalogue's model in parts that fit a record. A new generation is written beside the old one,
 * which goes with the last part, since a commit may fall between any two parts.
 */
@Internal
public final class StoredModel {
  private static final byte FORMAT = 1;
  private static final int PART_BYTES = 128 << 10;
  private static final int HEAD = 1 + Long.BYTES + 2 * Integer.BYTES;

  private record Head(long generation, int index, int count) {
    static Head of(byte[] part) {
      ByteBuffer in = ByteBuffer.wrap(part);
      StoredFormat.requireKnown("part of a model", in.get(), FORMAT);
      return new Head(in.getLong(), in.getInt(), in.getInt());
    }
  }

  private final PrefixedStore store;

  public StoredModel(PrefixedStore store) {
    this.store = store;
  }

  public Model read() {
    List<byte[]> parts = parts();
    return parts.isEmpty() ? Model.EMPTY : ModelLoader.read(join(parts));
  }

  /** The stored form of the model that {@link #read} gives. */
  public byte[] bytes() {
    List<byte[]> parts = parts();
    return parts.isEmpty() ? Model.EMPTY.toBytes() : join(parts);
  }

  /** For one that holds click rates, which are stored and sent as a model is. */
  public Rates readRates() {
    List<byte[]> parts = parts();
    return parts.isEmpty() ? Rates.NONE : Rates.fromBytes(join(parts));
  }

  /** Whether these are the bytes that were written last. */
  public boolean holds(byte[] bytes) {
    return Arrays.equals(join(parts()), bytes);
  }

  /** The parts of the whole generation; none before the first. */
  public List<byte[]> parts() {
    List<byte[]> parts = new ArrayList<>();
    store.scan((key, part) -> parts.add(part) && parts.size() < Head.of(part).count());
    return parts.isEmpty() || parts.size() < Head.of(parts.get(0)).count() ? List.of() : parts;
  }

  /** Stores the next generation, and returns its parts. */
  public List<byte[]> write(byte[] model) {
    List<byte[]> old = parts();
    long generation = old.isEmpty() ? 1 : Head.of(old.get(0)).generation() + 1;
    int count = (model.length + PART_BYTES - 1) / PART_BYTES;
    List<byte[]> parts = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      int length = Math.min(PART_BYTES, model.length - index * PART_BYTES);
      ByteBuffer part = ByteBuffer.allocate(HEAD + length).put(FORMAT).putLong(generation);
      parts.add(part.putInt(index).putInt(count).put(model, index * PART_BYTES, length).array());
    }
    parts.forEach(this::accept);
    return parts;
  }

  /** Stores one part, in order, and says whether it completes its generation. */
  public boolean accept(byte[] part) {
    Head head = Head.of(part);
    String generation = String.format(Locale.ROOT, "%016x/", head.generation());
    store.put(generation + String.format(Locale.ROOT, "%08x", head.index()), part);
    if (head.index() < head.count() - 1) {
      return false;
    }
    store.keys().stream()
        .filter(key -> !key.startsWith(generation))
        .forEach(k -> store.put(k, null));
    return true;
  }

  public void clear() {
    store.clear();
  }

  private static byte[] join(List<byte[]> parts) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    parts.forEach(part -> whole.write(part, HEAD, part.length - HEAD));
    return whole.toByteArray();
  }
}
