package io.medley.topology.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.store.Stamp;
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
 * @param stored the item, patch, feed, reaction or settings in its stored form; null deletes
 */
@Internal
public record CheckedRecord(Kind kind, InputRecord origin, byte @Nullable [] stored) {
  // Messages share its topic, and have the numbers from 2 on.
  private static final byte FORMAT = 1;

  /** Room for the fields that hold their defaults, which the stored form leaves off at its end. */
  private static final int MOST_BYTES_AFTER_SHARED = 16;

  /** What changes. The ordinals are stored, so a new kind goes at the end. */
  public enum Kind {
    ITEM,
    FEED,
    FEEDBACK,
    SETTINGS,
    PATCH,
    IMPRESSION;

    /** Whether such a record goes to its user's partition, as a {@code FeedbackUpdate}. */
    boolean isAboutAUser() {
      return this == FEEDBACK || this == IMPRESSION;
    }

    /** The key of such a record. Settings are about all of a catalogue, so theirs is catalog/*. */
    public Key keyOf(InputRecord origin) {
      return switch (this) {
        case SETTINGS -> new Key(Key.catalogFromBytes(origin.key()), "*");
        case PATCH -> ItemPatch.itemIn(origin.key());
        default -> Key.fromBytes(origin.key());
      };
    }

    /** Whether such a record goes to its item's shard, and not to its catalogue's owner. */
    boolean changesAnItem() {
      return this == ITEM || this == PATCH;
    }
  }

  /** Its place in the input, from where it was read at this time. */
  public Stamp stamp(long readAt) {
    return new Stamp(origin.partition(), origin.offset(), readAt);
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
    // Avro under today's schema differs from its stored form only at its ends: send it once.
    byte[] value = origin.value();
    int start = value == null || stored == null ? -1 : startOfShared(value, stored);
    if (value == null || start < 0) {
      put(out, value);
      out.putInt(0);
    } else {
      int end = start + storedLength - 1;
      put(out, Arrays.copyOf(value, start));
      out.putInt(end - start).put(value, end, value.length - end);
    }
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
      byte[] head = value;
      value = new byte[head.length + shared + in.remaining()];
      ByteBuffer.wrap(value).put(head).put(stored, stored.length - shared, shared).put(in);
    }
    return new CheckedRecord(
        kind, new InputRecord(topic, partition, offset, key, value, headers), stored);
  }

  /** Where the value holds the stored form but for its first byte; or -1. */
  private static int startOfShared(byte[] value, byte[] stored) {
    int body = stored.length - 1;
    int last = body > 0 ? value.length - body : -1;
    for (int start = last; start >= Math.max(0, last - MOST_BYTES_AFTER_SHARED); start--) {
      if (Arrays.equals(value, start, start + body, stored, 1, stored.length)) {
        return start;
      }
    }
    return -1;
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
