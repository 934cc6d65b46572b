package io.medley.topology.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * A checked input record on its way to its catalogue's shard. The feed store keeps these too.
 *
 * @param stored the item, feed, reaction or settings in its stored form; null deletes
 */
@Internal
public record CheckedRecord(Kind kind, InputRecord origin, byte @Nullable [] stored) {
  private static final byte FORMAT = 1;

  /** What changes. The ordinals are stored, so a new kind goes at the end. */
  public enum Kind {
    ITEM,
    FEED,
    FEEDBACK,
    SETTINGS;

    /** The key of such a record. Settings are about all of a catalogue, so theirs is catalog/*. */
    public Key keyOf(InputRecord origin) {
      return this == SETTINGS
          ? new Key(Key.catalogFromBytes(origin.key()), "*")
          : Key.fromBytes(origin.key());
    }
  }

  @SuppressWarnings("EnumOrdinal")
  public byte[] toBytes() {
    byte[] topic = origin.topic().getBytes(UTF_8);
    int storedLength = stored == null ? 0 : stored.length;
    ByteBuffer out = ByteBuffer.allocate(64 + topic.length + (int) origin.size() + storedLength);
    out.put(FORMAT).put((byte) kind.ordinal()).putInt(origin.partition()).putLong(origin.offset());
    put(out, topic);
    put(out, origin.key());
    out.putInt(origin.headers().size());
    for (Header header : origin.headers()) {
      put(out, header.key().getBytes(UTF_8));
      put(out, header.value());
    }
    put(out, stored);
    // Avro under today's schema differs from its stored form only in the prefix: send it once.
    byte[] value = origin.value();
    int shared = sharedTail(value, stored);
    put(out, value == null ? null : Arrays.copyOf(value, value.length - shared));
    out.putInt(shared);
    return Arrays.copyOf(out.array(), out.position());
  }

  public static CheckedRecord fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    StoredFormat.requireKnown("change", in.get(), FORMAT);
    Kind kind = Kind.values()[in.get()];
    int partition = in.getInt();
    long offset = in.getLong();
    String topic = text(in);
    byte[] key = take(in);
    List<Header> headers = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      headers.add(new RecordHeader(text(in), take(in)));
    }
    byte[] stored = take(in);
    byte[] value = take(in);
    int shared = in.getInt();
    if (value != null && stored != null && shared > 0) {
      value = Arrays.copyOf(value, value.length + shared);
      System.arraycopy(stored, stored.length - shared, value, value.length - shared, shared);
    }
    return new CheckedRecord(
        kind, new InputRecord(topic, partition, offset, key, value, headers), stored);
  }

  private static int sharedTail(byte @Nullable [] value, byte @Nullable [] stored) {
    if (value == null || stored == null) {
      return 0;
    }
    int body = stored.length - 1;
    boolean same =
        body <= value.length
            && Arrays.equals(value, value.length - body, value.length, stored, 1, stored.length);
    return same ? body : 0;
  }

  private static void put(ByteBuffer out, byte @Nullable [] bytes) {
    if (bytes == null) {
      out.putInt(-1);
    } else {
      out.putInt(bytes.length).put(bytes);
    }
  }

  private static byte @Nullable [] take(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  private static String text(ByteBuffer in) {
    return new String(Objects.requireNonNull(take(in)), UTF_8);
  }
}
