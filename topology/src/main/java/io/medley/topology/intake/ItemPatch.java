package io.medley.topology.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.codec.ConnectJson;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Internal;
import io.medley.topology.store.Stamp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A change to some fields of an item: a record of the topic of patches. That is not the topic of
 * items, where compaction would let it displace the whole item. So it says where it stands among
 * the records there, and the two topics can be read in any order, with the same result.
 *
 * @param changes a JSON merge patch of an {@link Item}
 * @param after where each partition of the topic of items ended when the patch was sent
 * @param sentAt in milliseconds since 1970
 */
@Internal
public record ItemPatch(JsonNode changes, List<Long> after, long sentAt) {
  private static final int FORMAT = 1;
  private static final String ATTRIBUTES = "attributes";

  /** Reads a record's value. Its changes are checked when they are applied. */
  public static ItemPatch fromBytes(byte[] value) {
    JsonNode json = ConnectJson.parse(value);
    if (json.path("format").asInt() != FORMAT || !json.path("changes").isObject()) {
      throw new IllegalArgumentException(
          "the value is not a patch as this release writes it; send patches with HTTP PATCH");
    }
    return new ItemPatch(
        json.path("changes"),
        json.path("after").valueStream().map(JsonNode::asLong).toList(),
        json.path("sentAt").asLong());
  }

  /** The item that a record with this {@link #key} is about. */
  public static Key itemIn(byte @Nullable [] key) {
    String text = key == null ? "" : Key.text(key);
    return Key.parse(text.substring(0, Math.max(0, text.lastIndexOf('/'))));
  }

  /** The record's value. */
  public byte[] toBytes() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("format", FORMAT);
    after.forEach(json.put("sentAt", sentAt).putArray("after")::add);
    return json.set("changes", changes).toString().getBytes(UTF_8);
  }

  /**
   * The record's key: the item's, and a hash of the fields that are set. Compaction so drops a
   * patch only for a later one that overwrites all of it.
   */
  public byte[] key(Key item) {
    UUID hash = UUID.nameUUIDFromBytes(String.join("\0", fields()).getBytes(UTF_8));
    return (item + "/" + Long.toHexString(hash.getMostSignificantBits())).getBytes(UTF_8);
  }

  /** Whether this was sent after the whole write with this stamp. One without is from long ago. */
  public boolean follows(@Nullable Stamp write) {
    return write == null
        || !new Stamp(write.partition(), endOf(write.partition()) - 1, sentAt).precedes(write);
  }

  /** Whether an earlier patch leaves no trace beside this one, whichever whole write both meet. */
  public boolean overwrites(ItemPatch earlier) {
    return fields().containsAll(earlier.fields())
        && IntStream.range(0, earlier.after.size()).allMatch(p -> endOf(p) >= earlier.endOf(p));
  }

  /**
   * Changes the item. A null sets a field to its default, and removes an attribute.
   *
   * @throws IllegalArgumentException naming a field that is unknown or of the wrong type
   */
  public void applyTo(Item item) {
    Item given = RecordJson.read(changes.toString(), Item.class);
    for (Schema.Field field : item.getSchema().getFields()) {
      JsonNode change = changes.get(field.name());
      if (change != null && change.isObject()) {
        Map<String, Object> merged =
            new LinkedHashMap<>(Objects.requireNonNullElse(item.getAttributes(), Map.of()));
        change.fieldNames().forEachRemaining(merged::remove);
        merged.putAll(Objects.requireNonNull(given.getAttributes()));
        item.setAttributes(merged);
      } else if (change != null) {
        item.put(field.pos(), given.get(field.pos()));
      }
    }
  }

  /** What is set, with each attribute apart. */
  private Set<String> fields() {
    Set<String> fields = new TreeSet<>();
    changes.fieldNames().forEachRemaining(fields::add);
    if (changes.path(ATTRIBUTES).isObject()) {
      fields.remove(ATTRIBUTES);
      changes
          .path(ATTRIBUTES)
          .fieldNames()
          .forEachRemaining(name -> fields.add(ATTRIBUTES + "." + name));
    }
    return fields;
  }

  private long endOf(int partition) {
    return partition < after.size() ? after.get(partition) : 0;
  }
}
