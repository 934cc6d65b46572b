package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.codec.AvroBinary;
import io.medley.schemas.codec.RecordJson;
import io.medley.topology.Conversions;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * Jazzer's target for the wire decoder. The first byte chooses a decoder for the rest, which must
 * be refused with a message, or give a record that can be stored and read back.
 */
public final class WireTarget {
  /** A producer's schema, with other types and with unknown fields of every shape. */
  private static final Schema FOREIGN =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "Item", "fields": [
                {"name": "title", "type": ["null", "string", "bytes", "int"]},
                {"name": "features", "type": {"type": "array", "items": ["int", "float", "null"]}},
                {"name": "score", "type": "long"},
                {"name": "nulls", "type": {"type": "array", "items": {"type": "array", "items": "null"}}},
                {"name": "parts", "type": {"type": "map", "values": ["null", "Item", "double"]}},
                {"name": "hash", "type": {"type": "fixed", "name": "Hash", "size": 2}},
                {"name": "tone", "type": {"type": "enum", "name": "Tone", "symbols": ["A", "B"]}}]}
              """);

  private static final List<Function<byte[], Object>> DECODERS =
      List.of(
          bytes -> RecordJson.read(bytes, Item.class),
          bytes -> RecordJson.read(bytes, Feed.class),
          bytes -> RecordJson.read(bytes, Feedback.class),
          avro(Item.getClassSchema(), Item.class),
          avro(Feed.getClassSchema(), Feed.class),
          avro(Feedback.getClassSchema(), Feedback.class),
          avro(FOREIGN, Item.class),
          Key::fromBytes);

  private WireTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length > 0) {
      accepts(input);
    }
  }

  static boolean accepts(byte[] input) {
    byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
    Object decoded;
    try {
      decoded = DECODERS.get(Math.floorMod(input[0], DECODERS.size())).apply(bytes);
      if (decoded instanceof Item item) {
        Conversions.catalogItem("id", item);
      } else if (decoded instanceof Feed feed) {
        Conversions.options(feed);
      }
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
      return false;
    }
    if (decoded instanceof SpecificRecord record) {
      byte[] stored = AvroBinary.write(new byte[0], record);
      assertThat(avro(record.getSchema(), record.getClass()).apply(stored)).isEqualTo(record);
    } else {
      assertThat(((Key) decoded).toBytes()).isEqualTo(bytes);
    }
    return true;
  }

  private static Function<byte[], Object> avro(
      Schema writer, Class<? extends SpecificRecord> type) {
    AvroBinary<?> reader = new AvroBinary<>(writer, type);
    return bytes -> reader.read(bytes, 0);
  }
}
