package io.medley.schemas.codec;

import static io.medley.schemas.Samples.binary;
import static io.medley.schemas.Samples.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Features;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Item;
import io.medley.schemas.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AvroBinaryTest {
  private static final String TITLE = "{'name':'title','type':'string'}";

  @ParameterizedTest
  @MethodSource("io.medley.schemas.Samples#all")
  void readsWhatItWrites(SpecificRecord record) {
    byte[] bytes = AvroBinary.write(new byte[] {9}, record);

    assertThat(readerOf(record).read(bytes, 1)).isEqualTo(record);
  }

  @Test
  void writesFeaturesAsAvroDoes() throws IOException {
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    new GenericDatumWriter<>(Item.getClassSchema())
        .write(Samples.item(), EncoderFactory.get().directBinaryEncoder(expected, null));

    assertThat(AvroBinary.write(new byte[0], Samples.item())).isEqualTo(expected.toByteArray());
  }

  @Test
  void readsAnOlderSchemaInManyBlocksWithoutBoxing() throws IOException {
    Schema older = schema("Item", "{'name':'features','type':{'type':'array','items':'float'}}");
    List<Float> features = IntStream.range(0, 100).mapToObj(i -> i / 4f).toList();

    Item item = read(older, binary(older, "{'features':" + features + "}"));

    assertThat(item.getFeatures()).isInstanceOf(Features.class).isEqualTo(features);
    assertThat(item.getTitle()).isEmpty();
    assertThat(item.getScore()).isNull();
  }

  @Test
  void readsANewerSchemaWithOtherOrderPromotionsAndExtraFields() throws IOException {
    Schema newer =
        schema(
            "Item",
            """
            {'name':'score','type':'int'},
            {'name':'extra','type':{'type':'map','values':['null',{'type':'record','name':'E',
              'fields':[{'name':'b','type':'boolean'},{'name':'d','type':'double'},
                {'name':'f','type':{'type':'fixed','name':'F','size':2}},
                {'name':'e','type':{'type':'enum','name':'N','symbols':['X','Y']}}]}]}},
            {'name':'features','type':{'type':'array','items':'long'}},
            {'name':'title','type':['null','string']}""");
    String json =
        """
        {'score':4,'extra':{'k':{'E':{'b':true,'d':1,'f':'ab','e':'Y'}},'n':null},
         'features':[1,-2],'title':{'string':'Up'}}""";

    Item item = read(newer, binary(newer, json));

    assertThat(item.getScore()).isEqualTo(4.0);
    assertThat(item.getFeatures()).containsExactly(1f, -2f);
    assertThat(item.getTitle()).isEqualTo("Up");
  }

  @Test
  void writesAnyJavaNumberOrTimeAsAnAttribute() {
    Item item = Samples.item();
    item.setAttributes(Map.of("stock", 3, "price", 19.9f, "since", Instant.EPOCH));

    assertThat(read(item.getSchema(), AvroBinary.write(new byte[0], item)).getAttributes())
        .isEqualTo(Map.of("stock", 3L, "price", 19.9, "since", "1970-01-01T00:00:00Z"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'type':'map','values':'int'} | {'n':3}
          {'type':'record','name':'A','fields':[{'name':'n','type':'int'},{'name':'o','type':'null'}]} | {'n':3,'o':null}
          {'type':'array','items':{'type':'record','name':'E','fields':[{'name':'key','type':'string'},{'name':'value','type':'int'}]}} | [{'key':'n','value':3}]
          'string' | '{\\'n\\':3}'
          """)
  void readsAttributesAndAvailabilityAsDatabasesWriteThem(String type, String json)
      throws IOException {
    Schema row =
        schema(
            "Value", "{'name':'available','type':'int'},{'name':'attributes','type':" + type + "}");

    Item item = read(row, binary(row, "{'available':0,'attributes':" + json + "}"));

    assertThat(item.getAvailable()).isFalse();
    assertThat(item.getAttributes()).isEqualTo(Map.of("n", 3L));
  }

  @Test
  void anUnknownSymbolBecomesTheDefault() throws IOException {
    Schema newer =
        schema(
            "Feedback",
            "{'name':'item','type':'string'},{'name':'kind','type':"
                + "{'type':'enum','name':'FeedbackKind','symbols':['LIKE','SHARE']}}");
    byte[] bytes = binary(newer, "{'item':'i','kind':'SHARE'}");

    assertThat(new AvroBinary<>(newer, Feedback.class).read(bytes, 0).getKind())
        .isEqualTo(FeedbackKind.VIEW);
  }

  @Test
  void refusesAnUnrelatedRecord() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new AvroBinary<>(schema("shop.Order", TITLE), Item.class))
        .withMessage(
            "the value is Avro of 'shop.Order', but this topic takes io.medley.schemas.Item");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(schema("shop.Item", "{'name':'sku','type':'int'}"), new byte[1]))
        .withMessageContaining("shares no field");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          features | {'type':'array','items':'float'}  | feffffff0f | more than 200000 elements
          features | {'type':'array','items':'float'}  | 80800400   | claims 131072 bytes
          features | {'type':'array','items':'string'} | 0200       | written as string
          url      | 'string'                          | feffffff0f | claims 2147483647 bytes
          url      | 'string'                          | 01         | claims -1 bytes
          score    | ['null','double']                 | 04         | choice 2 of 2
          score    | 'double'                          | 0000       | score is cut short
          score    | 'null'                            | 00         | 1 bytes follow
          score    | 'long'                  | ffffffffffffffffffff01 | more than 64 bits
          self     | 'Item'   | 00000000000000000000000000000000000000000000000000000000000000000000 | nested
          nulls    | {'type':'array','items':'null'}   | 80801080801080801000 | more values than bytes
          """)
  void refusesLengthsAndDepthsThatTheBytesDoNotBack(
      String field, String type, String hex, String words) {
    Schema writer = schema("Item", TITLE + ",{'name':'" + field + "','type':" + type + "}");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(writer, HexFormat.of().parseHex("00" + hex)))
        .withMessageContaining(words);
  }

  @ParameterizedTest
  @MethodSource("io.medley.schemas.Samples#all")
  void damagedBytesAreReadOrRefusedInWords(SpecificRecord record) {
    AvroBinary<?> reader = readerOf(record);
    byte[] whole = AvroBinary.write(new byte[0], record);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 3_000; trial++) {
      byte[] bytes = Arrays.copyOf(whole, whole.length - random.nextInt(2));
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      try {
        reader.read(bytes, 0);
      } catch (IllegalArgumentException e) {
        assertThat(e).hasMessageStartingWith("bad Avro: ");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1_000);
  }

  private static AvroBinary<?> readerOf(SpecificRecord record) {
    return new AvroBinary<>(record.getSchema(), record.getClass());
  }

  private static Item read(Schema writer, byte[] bytes) {
    return new AvroBinary<>(writer, Item.class).read(bytes, 0);
  }
}
