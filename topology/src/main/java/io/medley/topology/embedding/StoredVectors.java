package io.medley.topology.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One catalogue's embedded vectors in its shard's store, and how the catalogue gets them. */
final class StoredVectors {
  private static final byte FORMAT = 1;

  /**
   * An item's vector.
   *
   * @param fingerprint of the text or the picture that it was made from
   */
  record Vector(String model, long fingerprint, float[] values) {}

  /** What is known of the catalogue as a whole. */
  record State(DefaultEmbedding unasked, VectorSpace space) {
    static final State ABSENT = new State(DefaultEmbedding.NEVER_EMBEDS, VectorSpace.NONE);
  }

  private final String catalog;
  private final PrefixedStore states;
  private final PrefixedStore vectors;

  StoredVectors(String catalog, PrefixedStore store) {
    this.catalog = catalog;
    states = store.in("embedding");
    vectors = store.in("vector").in(catalog);
  }

  @Nullable Vector get(String id) {
    byte[] bytes = vectors.get(id);
    if (bytes == null) {
      return null;
    }
    ByteBuffer in = open("vector", bytes);
    String model = readText(in);
    long fingerprint = in.getLong();
    float[] values = new float[in.remaining() / Float.BYTES];
    in.asFloatBuffer().get(values);
    return new Vector(model, fingerprint, values);
  }

  @SuppressWarnings("ByteBufferBackingArray") // begin allocates the buffer.
  void put(String id, Vector vector) {
    ByteBuffer out = begin(vector.model(), Long.BYTES + Float.BYTES * vector.values().length);
    out.putLong(vector.fingerprint()).asFloatBuffer().put(vector.values());
    vectors.put(id, out.array());
  }

  byte @Nullable [] bytes(String id) {
    return vectors.get(id);
  }

  void putBytes(String id, byte[] bytes) {
    vectors.put(id, bytes);
  }

  void remove(String id) {
    vectors.put(id, null);
  }

  void removeAll() {
    vectors.clear();
  }

  State state() {
    byte[] bytes = states.get(catalog);
    if (bytes == null) {
      return State.ABSENT;
    }
    ByteBuffer in = open("embedding state", bytes);
    String model = readText(in);
    DefaultEmbedding unasked = DefaultEmbedding.values()[in.get()];
    return new State(unasked, new VectorSpace(readText(in), model, in.getInt(), in.get() != 0));
  }

  @SuppressWarnings({"EnumOrdinal", "ByteBufferBackingArray"})
  void putState(State state) {
    VectorSpace space = state.space();
    byte[] setting = space.setting().getBytes(UTF_8);
    ByteBuffer out = begin(space.model(), 2 + 2 * Integer.BYTES + setting.length);
    out.put((byte) state.unasked().ordinal()).putInt(setting.length).put(setting);
    out.putInt(space.dimension()).put((byte) (space.ofPictures() ? 1 : 0));
    states.put(catalog, state.equals(State.ABSENT) ? null : out.array());
  }

  /** The format and the model's name, with room for this many more bytes. */
  private static ByteBuffer begin(String model, int more) {
    byte[] name = model.getBytes(UTF_8);
    return ByteBuffer.allocate(1 + Integer.BYTES + name.length + more)
        .put(FORMAT)
        .putInt(name.length)
        .put(name);
  }

  private static ByteBuffer open(String what, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    StoredFormat.requireKnown(what, in.get(), FORMAT);
    return in;
  }

  private static String readText(ByteBuffer in) {
    byte[] text = new byte[in.getInt()];
    in.get(text);
    return new String(text, UTF_8);
  }
}
