package io.medley.topology.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one record of the views topic did to an item.
 *
 * @param aspects none if only its score changed
 */
@Internal
public record ItemChange(long offset, String id, Set<Aspect> aspects) {
  private static final byte FORMAT = 1;

  /** The ordinals are stored, so a new one goes at the end. */
  public enum Aspect {
    /**
     * The view did not hold it. In a view that was read from a compacted topic, others may have.
     */
    ARRIVED,
    DELETED,
    EXPIRED,
    /** Something that every set shows or obeys, such as its title, labels or availability. */
    LISTING,
    ATTRIBUTES,
    VECTOR
  }

  static Set<Aspect> between(Item old, Item item) {
    Set<Aspect> aspects = EnumSet.noneOf(Aspect.class);
    if (!listing(old).equals(listing(item))) {
      aspects.add(Aspect.LISTING);
    }
    if (!Objects.equals(old.getAttributes(), item.getAttributes())) {
      aspects.add(Aspect.ATTRIBUTES);
    }
    if (!Arrays.equals(Features.toArray(old.getFeatures()), Features.toArray(item.getFeatures()))) {
      aspects.add(Aspect.VECTOR);
    }
    return aspects;
  }

  public boolean is(Aspect aspect) {
    return aspects.contains(aspect);
  }

  @SuppressWarnings("EnumOrdinal")
  byte[] toBytes() {
    byte[] name = id.getBytes(UTF_8);
    int bits = aspects.stream().mapToInt(aspect -> 1 << aspect.ordinal()).sum();
    return ByteBuffer.allocate(2 + Long.BYTES + name.length)
        .put(FORMAT)
        .put((byte) bits)
        .putLong(offset)
        .put(name)
        .array();
  }

  @SuppressWarnings("EnumOrdinal")
  static ItemChange fromBytes(byte[] bytes) {
    StoredFormat.requireKnown("change of an item", bytes[0], FORMAT);
    Set<Aspect> aspects = EnumSet.allOf(Aspect.class);
    aspects.removeIf(aspect -> (bytes[1] & 1 << aspect.ordinal()) == 0);
    int head = 2 + Long.BYTES;
    return new ItemChange(
        ByteBuffer.wrap(bytes).getLong(2),
        new String(bytes, head, bytes.length - head, UTF_8),
        aspects);
  }

  private static List<@Nullable Object> listing(Item item) {
    return Arrays.asList(
        item.getTitle(),
        item.getLabels(),
        item.getUrl(),
        item.getCost(),
        item.getAvailable(),
        item.getGroup());
  }
}
