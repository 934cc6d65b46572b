package io.medley.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;

/** Records with every kind of field filled, and Avro's own writer to check ours against. */
public final class Samples {
  private Samples() {}

  public static Item item() {
    ByteBuffer thumbnail = ByteBuffer.wrap(new byte[] {1, 2, -3});
    return new Item(
        "Amélie",
        List.of("Comedy"),
        Features.of(0.1f, -2),
        4.5,
        2.0,
        "u",
        thumbnail,
        99L,
        null,
        false,
        "g",
        new TreeMap<>(
            Map.of(
                "price",
                19.5,
                "stock",
                3L,
                "sale",
                true,
                "since",
                "2030-01-31",
                "in",
                List.of("DE"))));
  }

  static List<SpecificRecord> all() {
    Feed feed = Records.withDefaults(Feed.class);
    feed.getLimits().put("Drama", 3);
    feed.setMaxChanges(2);
    feed.setSeed(Long.MIN_VALUE);
    Selection selection = Records.withDefaults(Selection.class);
    selection.getItems().add(new SelectedItem("007", "t", List.of("a"), 1.5, null, null, Map.of()));
    selection.getLimitUse().add(new LimitUse("a", 1, 2, null));
    return List.of(
        item(),
        feed,
        selection,
        new Feedback("i", FeedbackKind.RATING, 3.5, 12L, null, null, false, null));
  }

  /** A record with these fields, in JSON with single quotes. */
  public static Schema schema(String name, String fields) {
    String json = "{'type':'record','name':'" + name + "','fields':[" + fields + "]}";
    return new Schema.Parser().parse(json.replace('\'', '"'));
  }

  /** Avro's JSON form as binary, in small sized blocks. */
  public static byte[] binary(Schema schema, String json) throws IOException {
    Object datum =
        new GenericDatumReader<>(schema)
            .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"')));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Encoder out = new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(bytes, null);
    new GenericDatumWriter<>(schema).write(datum, out);
    out.flush();
    return bytes.toByteArray();
  }
}
