package io.medley.schemas;

import static io.medley.schemas.MockRegistry.error;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.schemas.MockRegistry.Answer;
import io.medley.schemas.MockRegistry.Request;
import io.medley.schemas.codec.RecordJson;
import io.medley.schemas.registry.RegistryUnavailableException;
import io.medley.schemas.registry.SchemaMark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's settings, given to a serde that behaves as Confluent's source does. */
class ConfluentSerdeTest {
  @AutoClose private final MockRegistry registry = new MockRegistry();

  ConfluentSerdeTest() throws IOException {
    registry.routes.put("POST /subjects/t-value/versions", new Answer(200, "{\"id\":1}"));
    registry.otherwise = error(403, 40301, "denied");
  }

  @ParameterizedTest
  @MethodSource("io.medley.schemas.Samples#all")
  @SuppressWarnings("unchecked")
  void everyRecordComesBackAsItWasWritten(SpecificRecord record) {
    registry.serve("/schemas/ids/1", Records.portableText(record.getSchema()));
    var serde = RecordSerde.of((Class<SpecificRecord>) record.getClass(), config());

    SpecificRecord read =
        serde.deserializer().deserialize("t", serde.serializer().serialize("t", record));
    assertThat(RecordJson.write(read)).isEqualTo(RecordJson.write(record));
  }

  @ParameterizedTest
  @CsvSource({
    "basic.auth.user.info, ann:s3/cret",
    "schema.registry.basic.auth.user.info, ann:s3/cret",
    "schema.registry.url, http://ann:s3%2Fcret@HOST"
  })
  void aPasswordIsSentWithoutItsSourceBeingNamed(String name, String value) {
    write(name, value.replace("HOST", registry.url().replace("http://", "")));

    assertThat(registry.requests)
        .map(Request::authorization)
        .containsOnly("Basic " + Base64.getEncoder().encodeToString("ann:s3/cret".getBytes(UTF_8)));
    assertThat(ConfluentStandIn.given.get("schema.registry.url")).isEqualTo(registry.url());
  }

  @Test
  void aTokenIsSentAndGoesBeforeAPassword() {
    write("bearer.auth.token", "abc", "basic.auth.credentials.source", "USER_INFO");

    assertThat(registry.requests).map(Request::authorization).containsOnly("Bearer abc");
  }

  @Test
  void aSourceThatOnlyConfluentsClientKnowsIsPassedOn() {
    write("bearer.auth.credentials.source", "OAUTHBEARER");
    assertThat(ConfluentStandIn.given.get("bearer.auth.credentials.source"))
        .isEqualTo("OAUTHBEARER");

    write("basic.auth.credentials.source", "SASL_INHERIT");
    assertThat(ConfluentStandIn.given.get("basic.auth.credentials.source"))
        .isEqualTo("SASL_INHERIT");
  }

  @Test
  void hostNamesAreVerifiedAndTheManualsTimeoutsHold() {
    write();

    assertThat(Map.<String, Object>copyOf(ConfluentStandIn.given))
        .containsEntry("schema.registry.ssl.endpoint.identification.algorithm", "https")
        .containsEntry("http.read.timeout.ms", "5000");
  }

  @ParameterizedTest
  @CsvSource({"auto.register.schemas", "schema.registry.auto.register.schemas"})
  void theSchemaIsLookedUpAsItsFileHasIt(String setting) {
    registry.routes.put("POST /subjects/t-value", new Answer(200, "{\"id\":3}"));

    assertThat(write(setting, "false")).startsWith(0, 0, 0, 0, 3);
    assertThat(registry.requests).map(Request::body).noneMatch(body -> body.contains("avro.java"));
  }

  @ParameterizedTest
  @CsvSource({"ConnectDefault, expires_at", "io.medley.schemas.Item, expiresAt"})
  void anotherProducersRecordKeepsItsMeaning(String name, String field) throws IOException {
    Schema writer =
        Samples.schema(
            name,
            "{'name':'" + field + "','type':{'type':'long','logicalType':'timestamp-micros'}}");

    assertThat(read(writer, "{'" + field + "':5000}").getExpiresAt()).isEqualTo(5);
  }

  @Test
  void whereOnlyTheSerdeCanLogInItReadsAnyRecordName() throws IOException {
    Schema writer = Samples.schema("ConnectDefault", "{'name':'title','type':'string'}");

    assertThat(
            read(writer, "{'title':'Up'}", "basic.auth.credentials.source", "SASL_INHERIT")
                .getTitle())
        .isEqualTo("Up");
  }

  @Test
  void anotherOfMedleysRecordsIsNotTakenForAnEmptyItem() {
    Schema writer = Samples.schema("io.medley.schemas.Feed", "{'name':'size','type':'int'}");

    assertThatThrownBy(() -> read(writer, "{'size':3}")).isInstanceOf(SerializationException.class);
  }

  @Test
  void aPageInPlaceOfTheRegistrysAnswerIsAnOutage() {
    registry.otherwise = new Answer(200, "<html>Down for maintenance</html>");
    var items = RecordSerde.of(Item.class, config("max.retries", "0")).deserializer();

    assertThatThrownBy(() -> items.deserialize("t", new byte[] {0, 0, 0, 0, 1, 0}))
        .isInstanceOf(RegistryUnavailableException.class);
  }

  private byte[] write(String... settings) {
    return RecordSerde.of(Item.class, config(settings)).serializer().serialize("t", Samples.item());
  }

  private Item read(Schema writer, String json, String... settings) throws IOException {
    registry.serve("/schemas/ids/1", writer);
    byte[] avro = Samples.binary(writer, json);
    byte[] value = ByteBuffer.allocate(5 + avro.length).put(SchemaMark.prefix(1)).put(avro).array();
    return RecordSerde.of(Item.class, config(settings)).deserializer().deserialize("t", value);
  }

  private Map<String, Object> config(String... settings) {
    Map<String, Object> config = registry.config(settings);
    config.put(RecordSerde.SERDE_CLASS, ConfluentStandIn.class.getName());
    return config;
  }
}
