package io.medley.topology.view;

import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.ViewKey.Kind;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One catalogue's latest records from the views topic, on this instance's disk. Each is stored with
 * its offset, which tells whether it belongs to the view's present generation. Any thread may read.
 */
final class ViewEntries {
  /** The offset of a record that is not there. */
  static final long ABSENT = -1;

  private static final byte FORMAT = 1;
  private static final int HEAD = 1 + Long.BYTES;

  private final Map<Kind, PrefixedStore> stores = new EnumMap<>(Kind.class);
  private volatile long begunAt;
  private volatile long wholeAt;
  private volatile long recountedAt;

  ViewEntries(PrefixedStore store) {
    for (Kind kind : Kind.values()) {
      stores.put(kind, store.in(kind.name()));
    }
    readStages();
  }

  /** Null deletes. */
  void put(Kind kind, String name, long offset, byte @Nullable [] body) {
    of(kind)
        .put(
            name,
            body == null
                ? null
                : ByteBuffer.allocate(HEAD + body.length)
                    .put(FORMAT)
                    .putLong(offset)
                    .put(body)
                    .array());
    if (kind == Kind.BEGUN || kind == Kind.WHOLE || kind == Kind.RECOUNTED) {
      readStages();
    }
  }

  byte @Nullable [] get(Kind kind, String name) {
    byte[] entry = of(kind).get(name);
    return entry != null && counts(kind, entry) ? body(entry) : null;
  }

  void forEach(Kind kind, BiConsumer<String, byte[]> reader) {
    of(kind)
        .forEach(
            (name, entry) -> {
              if (counts(kind, entry)) {
                reader.accept(name, body(entry));
              }
            });
  }

  long offsetOf(Kind kind, String name) {
    return offset(of(kind).get(name));
  }

  /** The offset at which the view last began, which names its generation. */
  long generation() {
    return begunAt;
  }

  /** The offset before which no neighbours count. */
  long generationOfNeighbours() {
    return Math.max(begunAt, recountedAt);
  }

  boolean isWhole() {
    long begun = begunAt;
    return begun != ABSENT && wholeAt > begun;
  }

  private boolean counts(Kind kind, byte[] entry) {
    long since = kind == Kind.NEIGHBOURS ? generationOfNeighbours() : begunAt;
    return kind == Kind.MARK || offset(entry) > since;
  }

  private void readStages() {
    begunAt = offsetOf(Kind.BEGUN, "");
    wholeAt = offsetOf(Kind.WHOLE, "");
    recountedAt = offsetOf(Kind.RECOUNTED, "");
  }

  private PrefixedStore of(Kind kind) {
    return Objects.requireNonNull(stores.get(kind));
  }

  private static long offset(byte @Nullable [] entry) {
    if (entry == null) {
      return ABSENT;
    }
    StoredFormat.requireKnown("entry of a view", entry[0], FORMAT);
    return ByteBuffer.wrap(entry).getLong(1);
  }

  private static byte[] body(byte[] entry) {
    return Arrays.copyOfRange(entry, HEAD, entry.length);
  }
}
