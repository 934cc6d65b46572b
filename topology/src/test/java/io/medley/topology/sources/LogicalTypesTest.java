package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogicalTypesTest {
  private static final String KEY =
      "{'type':'record','name':'Key','fields':[{'name':'id','type':'int'}]}";
  private static final String ENVELOPE =
      """
      {'type':'record','name':'Envelope','fields':[
        {'name':'after','type':['null',{'type':'record','name':'Value','fields':[
          {'name':'id','type':'int'},
          {'name':'tags','type':{'type':'array','items':['null','string']}},
          {'name':'cost','type':{'type':'bytes','logicalType':'decimal','precision':9,'scale':2}},
          {'name':'expires','type':{'type':'int','connect.name':'io.debezium.time.Date'}},
          {'name':'embedding','type':{'type':'array','items':'float'}}]}]},
        {'name':'op','type':'string'}]}
      """;

  private final SourceRig shop = new SourceRig();

  @ParameterizedTest
  @CsvSource({
    "io.debezium.time.Date, 21915, 2030-01-01T00:00:00Z",
    "org.apache.kafka.connect.data.Date, 1, 1970-01-02T00:00:00Z",
    "io.debezium.time.Timestamp, 1893456000123, 2030-01-01T00:00:00.123Z",
    "io.debezium.time.MicroTimestamp, 1893456000123456, 2030-01-01T00:00:00.123Z",
    "io.debezium.time.NanoTimestamp, 1893456000123456789, 2030-01-01T00:00:00.123Z",
    "io.debezium.time.MicroTimestamp, 9223372036825200000, 9999-12-31T23:59:59Z",
    "io.debezium.time.ZonedTimestamp, \"2030-01-01T02:00:00.000000+02:00\", 2030-01-01T00:00:00Z",
    "io.debezium.time.ZonedTimestamp, \"infinity\", 9999-12-31T23:59:59Z",
    "io.debezium.time.Date, 2146033979, 9999-12-31T23:59:59Z",
    "io.debezium.time.Date, -2147472692, 9999-12-31T23:59:59Z",
    "io.debezium.time.Date, -2147472691, 0001-01-01T00:00:00Z",
    "io.debezium.time.ZonedTimestamp, \"-infinity\", 0001-01-01T00:00:00Z",
    "io.debezium.time.IsoDate, \"+5877611-06-21Z\", 9999-12-31T23:59:59Z",
    "io.debezium.time.Date, 0, 1970-01-01T00:00:00Z",
    "io.debezium.time.IsoDate, \"2030-01-01Z\", 2030-01-01T00:00:00Z"
  })
  void readsTimesByTheirSchema(String type, String value, Instant expected) {
    sendWithSchema("expires", "'name':'" + type + "'", value);

    assertThat(shop.item(1).getExpiresAt()).isEqualTo(expected.toEpochMilli());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          'infinity' # 9999-12-31T23:59:59Z
          '-infinity' # 0001-01-01T00:00:00Z
          2146033979 # 9999-12-31T23:59:59Z
          -2147472692 # 9999-12-31T23:59:59Z
          9223372036854775807 # 9999-12-31T23:59:59Z
          '-5877611-06-21Z' # 9999-12-31T23:59:59Z
          '-5877611-06-22Z' # 0001-01-01T00:00:00Z
          {'year':2099,'month':1,'day':2,'specialValue':null} # 2099-01-02T00:00:00Z
          {'year':null,'month':null,'day':null,'specialValue':'POSITIVE_INFINITY'} # 9999-12-31T23:59:59Z
          {'year':2099,'month':1,'day':2,'hour':3,'minute':4,'second':5,'nanos':6000000,'offsetSeconds':3600,'specialValue':null} # 2099-01-02T02:04:05.006Z
          """)
  void readsTimesThatCanBeToldWithoutASchema(String value, Instant expected) {
    shop.change("c", 1, "'name':'infinity','expires':" + value);

    assertThat(shop.item(1).getExpiresAt()).isEqualTo(expected.toEpochMilli());
    assertThat(shop.item(1).getTitle()).isEqualTo("infinity");
  }

  @Test
  void aDayThatDoesNotExistRefusesTheRowOnlyIfItsColumnIsUsed() {
    String zero = "{'year':0,'month':0,'day':0,'specialValue':null}";
    shop.change("c", 1, "'name':'Lamp','expires':null,'made':" + zero);
    shop.change("c", 2, "'name':'Mug','made':null,'expires':" + zero);

    assertThat(shop.items).containsOnlyKeys("shop/1");
    assertThat(shop.reasons).singleElement().asString().contains("expires is");
  }

  @ParameterizedTest
  @CsvSource({
    "io.debezium.time.Date, 0",
    "io.debezium.time.MicroTimestamp, 0",
    "io.debezium.time.ZonedTimestamp, \"1970-01-01T00:00:00.000000Z\""
  })
  void theStandInForAComputedDefaultIsNull(String type, String epoch) {
    sendWithSchema("expires", "'name':'%s','default':%s".formatted(type, epoch), epoch);

    assertThat(shop.item(1).getExpiresAt()).isNull();
  }

  @Test
  void aTimeOfDayIsNoInstant() {
    sendWithSchema("expires", "'name':'io.debezium.time.MicroTime'", "45000000000");

    assertThat(shop.reasons).singleElement().asString().contains("expires is 'PT12H30M'");
  }

  @Test
  void readsDecimalsInEachOfTheirForms() {
    String decimal = "'name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}";
    assertThat(sendWithSchema("score", decimal, "'B88='").item(1).getScore()).isEqualTo(19.99);
    assertThat(sendWithSchema("score", decimal, "'+DE='").item(1).getScore()).isEqualTo(-19.99);
    assertThat(sendWithSchema("score", decimal, "1.5").item(1).getScore()).isEqualTo(1.5);
    assertThat(shop.change("u", 1, "'score':{'scale':3,'value':'B88='}").item(1).getScore())
        .isEqualTo(1.999);
  }

  @Test
  void aSparseVectorCountsFromOne() {
    shop.change("c", 1, "'embedding':{'dimensions':3,'vector':[[1,0.5],[3,2.0]]}");

    assertThat(shop.item(1).getFeatures()).containsExactly(0.5f, 0f, 2f);
  }

  @Test
  void readsAvroAndRefusesWhatIsCutShort() throws IOException {
    HttpServer registry = registryOf(List.of(KEY, ENVELOPE));
    try {
      shop.registry = "http://127.0.0.1:" + registry.getAddress().getPort();
      byte[] key = avro(0, KEY, "{'id':1}");
      byte[] value =
          avro(
              1,
              ENVELOPE,
              "{'op':'c','after':{'Value':{'id':1,'tags':[{'string':'home'}],'cost':'\\u0007\\u00cf','expires':21915,'embedding':[0.1,2]}}}");
      shop.restart().offer(key, value).offer(key, Arrays.copyOf(value, value.length - 1)).settle();

      assertThat(shop.item(1).getLabels()).containsExactly("home");
      assertThat(shop.item(1).getCost()).isEqualTo(19.99);
      assertThat(shop.item(1).getExpiresAt()).isEqualTo(1_893_456_000_000L);
      assertThat(shop.item(1).getFeatures()).containsExactly(0.1f, 2f);
      assertThat(shop.reasons).singleElement().asString().startsWith("bad Avro");
      assertThat(shop.offer(key, null).settle().items).isEmpty();
    } finally {
      registry.stop(0);
    }
  }

  private SourceRig sendWithSchema(String column, String type, String value) {
    return shop.send(
        "{'id':1}",
        "{'schema':{'type':'struct','fields':[{'field':'after','fields':[{'field':'%s',%s}]}]},'payload':{'op':'c','after':{'id':1,'%1$s':%3$s}}}"
            .formatted(column, type, value));
  }

  private static byte[] avro(int id, String schemaText, String json) throws IOException {
    Schema schema = new Schema.Parser().parse(schemaText.replace('\'', '"'));
    var decoder = DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"'));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(new byte[] {0, 0, 0, 0, (byte) id});
    new GenericDatumWriter<>(schema)
        .write(
            new GenericDatumReader<>(schema).read(null, decoder),
            EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  private static HttpServer registryOf(List<String> schemas) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    for (int id = 0; id < schemas.size(); id++) {
      String body =
          JsonNodeFactory.instance
              .objectNode()
              .put("schema", schemas.get(id).replace('\'', '"'))
              .toString();
      server.createContext(
          "/schemas/ids/" + id,
          exchange -> {
            try (exchange) {
              exchange.sendResponseHeaders(200, 0);
              exchange.getResponseBody().write(body.getBytes(UTF_8));
            }
          });
    }
    server.start();
    return server;
  }
}
