package io.medley.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.codec.RecordJson;
import io.medley.schemas.registry.RecordTrees;
import io.medley.schemas.registry.SchemaMark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys and values as other producers write them. Schemas and JSON are in single quotes. */
class ForeignRecordsTest {
  private static final AtomicInteger IDS = new AtomicInteger(100);
  private static final Headers NONE = new RecordHeaders();

  private static MockRegistry registry;
  private static RecordTrees trees;
  private static RecordSerde<Item> items;

  @BeforeAll
  static void start() throws IOException {
    registry = new MockRegistry();
    registry.serve("/schemas/ids/1", "\"string\"");
    registry.serve("/schemas/ids/2", "[\"null\",\"string\"]");
    registry.serve("/schemas/ids/3", json(record("Key", "id", "'string'")));
    registry.serve("/schemas/ids/4", "\"long\"");
    trees = new RecordTrees(registry.config());
    items = RecordSerde.of(Item.class, registry.config());
  }

  @AfterAll
  static void stop() {
    registry.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          shop/7                                          | shop/7
          'shop/7'                                        | shop/7
          'shop\\/\\u00e9'                                | shop/é
          {'schema':{'type':'string'},'payload':'shop/7'} | shop/7
          {'schema':null,'payload':'shop/7'}              | shop/7
          {'id':'shop/7'}                                 | shop/7
          {shop}/7                                        | {shop}/7
          'shop'/'7'                                      | 'shop'/'7'
          """)
  void aTextKeyIsReadAsItsConverterMeantIt(String written, String meant) {
    assertThat(trees.plainKey("t", NONE, json(written).getBytes(UTF_8)))
        .asString(UTF_8)
        .isEqualTo(json(meant));
  }

  @ParameterizedTest
  @CsvSource({
    "0000000001, 0c73686f702f37",
    "0000000002, 020c73686f702f37",
    "0000000003, 0c73686f702f37"
  })
  void anAvroKeyIsItsStringFramedOrBare(String mark, String avro) {
    Headers marked = new RecordHeaders().add("__key_schema_id", hex(mark));

    assertThat(trees.plainKey("t", NONE, hex(mark + avro))).asString(UTF_8).isEqualTo("shop/7");
    assertThat(trees.plainKey("t", marked, hex(avro))).asString(UTF_8).isEqualTo("shop/7");
  }

  @Test
  void aKeyThatIsNotOneStringIsRefused() {
    assertThatThrownBy(() -> trees.plainKey("t", NONE, hex("00000000040e")))
        .hasMessageContaining("not 7");
    assertThatThrownBy(() -> trees.plainKey("t", NONE, hex("0c73686f702f37")))
        .hasMessageContaining("__key_schema_id");
    assertThatThrownBy(() -> trees.plainKey("t", NONE, json("{'a':'x/y','b':'z'}").getBytes(UTF_8)))
        .hasMessageContaining("one string");
    assertThatThrownBy(() -> trees.plainKey("t", NONE, "Struct{id=shop/7}".getBytes(UTF_8)))
        .hasMessageContaining("StringConverter");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          expiresAt | {'type':'int','logicalType':'date'}                     | 21915               | 1893456000000
          expiresAt | {'type':'long','logicalType':'timestamp-millis'}        | 1893456000123       | 1893456000123
          expiresAt | {'type':'long','logicalType':'timestamp-micros'}        | 1893456000123456    | 1893456000123
          expiresAt | {'type':'long','logicalType':'timestamp-nanos'}         | 1893456000123456789 | 1893456000123
          expiresAt | {'type':'long','logicalType':'local-timestamp-millis'}  | 1893456000123       | 1893456000123
          expiresAt | {'type':'long','logicalType':'local-timestamp-micros'}  | 1893456000123456    | 1893456000123
          expiresAt | {'type':'long','logicalType':'local-timestamp-nanos'}   | 1893456000123456789 | 1893456000123
          expiresAt | {'type':'long','logicalType':'timestamp-millis'}        | 9223372036854775807 | 253402300799000
          expiresAt | {'type':'int','connect.name':'io.debezium.time.Date'}   | -2147472692         | 253402300799000
          expiresAt | {'type':'long','logicalType':'timestamp-millis'}        | 0                   | 0
          expiresAt | {'type':'long','logicalType':'timestamp-millis','connect.default':0} | 0      | null
          expiresAt | {'type':'record','name':'io.debezium.time.StructuredDate','fields':[{'name':'year','type':'int'},{'name':'month','type':'int'},{'name':'day','type':'int'}]} | {'year':2030,'month':1,'day':1} | 1893456000000
          expiresAt | ['null',{'type':'int','logicalType':'date'}]            | {'int':1}           | 86400000
          expiresAt | {'type':'long','connect.name':'io.debezium.time.MicroTimestamp'} | 5000       | 5
          expiresAt | {'type':'int','connect.name':'io.debezium.time.Date'}   | 1                   | 86400000
          expiresAt | {'type':'string','connect.name':'io.debezium.time.ZonedTimestamp'} | '1970-01-01T01:00:01+01:00' | 1000
          cost      | {'type':'bytes','logicalType':'decimal','precision':5,'scale':2} | '\\u0004\\u00d2' | 12.34
          cost      | {'type':'fixed','name':'D','size':1,'logicalType':'decimal','precision':2} | '\\u00ff' | -1.0
          cost      | {'type':'bytes','logicalType':'big-decimal'}            | '\\u0004\\u0004\\u00d2\\u0002' | 123.4
          cost      | {'type':'record','name':'io.debezium.data.VariableScaleDecimal','fields':[{'name':'scale','type':'int'},{'name':'value','type':'bytes'}]} | {'scale':1,'value':'\\u0019'} | 2.5
          score     | {'type':'long','logicalType':'timestamp-micros'}        | 5000                | 5.0
          title     | {'type':'bytes','logicalType':'decimal','precision':5}  | '\\u0004\\u00d2'    | '1234'
          title     | {'type':'int','logicalType':'date'}                     | 1                   | '1970-01-02'
          title     | {'type':'string','logicalType':'varchar'}               | 'Up'                | 'Up'
          title     | {'type':'fixed','name':'U','size':16,'logicalType':'uuid'} | 'AAAABBCCDDEEEEEE' | '41414141-4242-4343-4444-454545454545'
          title     | ['null','string']                                       | null                | ''
          labels    | ['null',{'type':'array','items':['null','string']}]     | null                | []
          labels    | {'type':'array','items':['null','string']}              | [{'string':'a'}]    | ['a']
          labels    | {'type':'array','items':{'type':'enum','name':'G','symbols':['Drama']}} | ['Drama'] | ['Drama']
          features  | {'type':'array','items':'double'}                       | [0.5,2]             | [0.5,2.0]
          features  | {'type':'array','items':['null','float']}               | [{'float':0.5}]     | [0.5]
          """)
  void anItemsFieldKeepsItsMeaning(String field, String type, String written, String meant)
      throws IOException {
    Item item =
        items
            .deserializer()
            .deserialize(
                "t", avro(record("Item", field, type), "{'" + field + "':" + written + "}"));

    assertThat(RecordJson.toTree(item).get(field)).hasToString(json(meant));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          expiresAt | {'type':'int','logicalType':'time-millis'}              | 5      | time-millis
          expiresAt | {'type':'long','logicalType':'time-micros'}             | 5      | time-micros
          expiresAt | {'type':'long','logicalType':'timestamp-seconds'}       | 5      | timestamp-seconds
          expiresAt | {'type':'int','connect.name':'io.debezium.time.Year'}   | 2030   | Year
          expiresAt | {'type':'fixed','name':'D','size':12,'logicalType':'duration'} | 'AAAABBBBCCCC' | duration
          expiresAt | 'int'                                                   | 21915  | milliseconds
          expiresAt | 'string'                                                | '2030-01-01T00:00' | must be a time
          cost      | {'type':'int','logicalType':'date'}                     | 5      | date
          cost      | {'type':'int','logicalType':'time-millis'}              | 5      | time-millis
          cost      | {'type':'bytes','logicalType':'decimal','precision':5,'scale':2000000000} | 'a' | not a valid decimal
          cost      | {'type':'bytes','logicalType':'decimal','precision':5}  | ''     | not a valid decimal
          thumbnail | {'type':'bytes','logicalType':'decimal','precision':5}  | 'a'    | decimal
          features  | {'type':'array','items':['null','double']}              | [null] | null
          """)
  void aValueThatWouldChangeItsMeaningIsRefused(
      String field, String type, String written, String words) throws IOException {
    byte[] value = avro(record("Item", field, type), "{'" + field + "':" + written + "}");

    assertThatThrownBy(() -> items.deserializer().deserialize("t", value))
        .isInstanceOf(SerializationException.class)
        .hasMessageContainingAll(field, words);
  }

  @Test
  void aSchemaThatAvroWouldRefuseTodayIsRead() throws IOException {
    String schema =
        """
        {'type':'record','name':'Item','namespace':'my-shop.public','fields':[
          {'name':'unused','type':'string','default':null},{'name':'title','type':'string'}]}""";

    assertThat(
            items
                .deserializer()
                .deserialize("t", avro(schema, "{'unused':'x','title':'Up'}"))
                .getTitle())
        .isEqualTo("Up");
  }

  @Test
  void aRowOfATableIsReadUnlessItWasDeleted() throws IOException {
    String schema =
        record(
            "ConnectDefault",
            "id",
            "'int'",
            "TITLE",
            "'string'",
            "expires_at",
            "'long'",
            "__deleted",
            "'string'");
    String row = "{'id':7,'TITLE':'Up','expires_at':5,'__deleted':'%s'}";

    assertThat(items.deserializer().deserialize("t", avro(schema, row.formatted(false))))
        .extracting(Item::getTitle, Item::getExpiresAt)
        .containsExactly("Up", 5L);
    byte[] deleted = avro(schema, row.formatted(true));
    assertThatThrownBy(() -> items.deserializer().deserialize("t", deleted))
        .hasMessageContaining("deleted row");
  }

  @Test
  void feedbackIsReadInConnectsShape() throws IOException {
    String schema =
        record(
            "ConnectDefault",
            "item",
            "['null','long']",
            "kind",
            "['null','string']",
            "timestamp",
            "{'type':'long','logicalType':'timestamp-micros'}");
    var reader = RecordSerde.of(Feedback.class, registry.config()).deserializer();
    String event = "{'item':%s,'kind':%s,'timestamp':5000}";

    assertThat(
            reader.deserialize(
                "t", avro(schema, event.formatted("{'long':7}", "{'string':'like'}"))))
        .isEqualTo(new Feedback("7", FeedbackKind.LIKE, null, 5L, null, null, false, null));
    byte[] unknown = avro(schema, event.formatted("{'long':7}", "{'string':'hate'}"));
    assertThatThrownBy(() -> reader.deserialize("t", unknown))
        .hasMessageContainingAll("kind", "DISLIKE", "hate");
    byte[] noItem = avro(schema, event.formatted("null", "null"));
    assertThatThrownBy(() -> reader.deserialize("t", noItem))
        .hasMessageContaining("item is missing");
  }

  @Test
  void aFeedIsReadInConnectsShape() throws IOException {
    String entries =
        "{'type':'array','items':"
            + record("MapEntry", "key", "['null','string']", "value", "'long'")
            + "}";
    String schema =
        record(
            "ConnectDefault",
            "size",
            "'long'",
            "limits",
            entries,
            "diversity",
            "['null','double']");
    var reader = RecordSerde.of(Feed.class, registry.config()).deserializer();
    String feed = "{'size':%d,'limits':[{'key':{'string':'Drama'},'value':2}],'diversity':null}";

    assertThat(reader.deserialize("t", avro(schema, feed.formatted(3))))
        .isEqualTo(RecordJson.read(json("{'size':3,'limits':{'Drama':2}}"), Feed.class));
    byte[] huge = avro(schema, feed.formatted((1L << 32) + 3));
    assertThatThrownBy(() -> reader.deserialize("t", huge)).hasMessageContainingAll("size", "int");
  }

  @Test
  void connectsJsonIsReadWithItsSchema() {
    String envelope =
        """
        {'schema':{'type':'struct','fields':[
           {'field':'expiresAt','type':'int32','name':'org.apache.kafka.connect.data.Date'},
           {'field':'cost','type':'bytes','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},
         'payload':{'expiresAt':1,'cost':'BNI=','labels':null}}""";

    assertThat(items.deserializer().deserialize("t", json(envelope).getBytes(UTF_8)))
        .isEqualTo(RecordJson.read(json("{'expiresAt':86400000,'cost':12.34}"), Item.class));
  }

  @Test
  void aValueOfAnySchemaIsATree() throws IOException {
    String row =
        record(
            "Row",
            "at",
            "{'type':'long','logicalType':'timestamp-micros'}",
            "tags",
            "{'type':'map','values':'boolean'}");
    byte[] value =
        avro(
            record("Envelope", "before", "['null'," + row + "]", "after", "'Row'"),
            "{'before':null,'after':{'at':1000001,'tags':{'a':true}}}");

    JsonNode tree = trees.value("t", NONE, value).tree();

    assertThat(tree)
        .hasToString(
            json("{'before':null,'after':{'at':'1970-01-01T00:00:01.000001Z','tags':{'a':true}}}"));
  }

  private static String record(String name, String... fieldsAndTypes) {
    StringBuilder fields = new StringBuilder();
    for (int i = 0; i < fieldsAndTypes.length; i += 2) {
      fields
          .append(i == 0 ? "" : ",")
          .append("{'name':'%s','type':%s}".formatted(fieldsAndTypes[i], fieldsAndTypes[i + 1]));
    }
    return "{'type':'record','name':'%s','fields':[%s]}".formatted(name, fields);
  }

  /** Registers the schema, and has Avro's own writer encode the value, which is in Avro's JSON. */
  private static byte[] avro(String schemaText, String value) throws IOException {
    int id = IDS.incrementAndGet();
    registry.serve("/schemas/ids/" + id, json(schemaText));
    Schema schema =
        new Schema.Parser(NameValidator.NO_VALIDATION)
            .setValidateDefaults(false)
            .parse(json(schemaText));
    Object datum =
        new GenericDatumReader<>(schema)
            .read(null, DecoderFactory.get().jsonDecoder(schema, json(value)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(SchemaMark.prefix(id));
    new GenericDatumWriter<>(schema)
        .write(datum, EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  private static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
