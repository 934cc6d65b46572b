package io.medley.schemas;

import static io.medley.schemas.MockRegistry.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.schemas.MockRegistry.Answer;
import io.medley.schemas.registry.RegistryClient;
import io.medley.schemas.registry.RegistryServer;
import io.medley.schemas.registry.RegistryUnavailableException;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each registry's way of saying no, as its source code has it. */
class OtherRegistriesTest {
  private static final String JUNK_GUID = "0100112233445566778899aabbccddeeff";
  private static final String JUNK_ID = "0000000009";

  @AutoClose private final MockRegistry registry = new MockRegistry();

  OtherRegistriesTest() throws IOException {
    registry.routes.put("GET /schemas/types", new Answer(200, "[\"AVRO\"]"));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Redpanda has no GUID route | guid | 404 | {"message": "Not found", "code": 404}
          Karapace has no GUID route | guid | 404 | "Not Found"
          Apicurio has no GUID route | guid | 404 | ''
          a gateway passes only known routes | guid | 405 | <html>
          a gateway lacks the route | guid | 501 | <html>
          Redpanda with ACLs hides unknown ids | id | 403 | {"error_code": 403, "message": "Forbidden"}
          Confluent with ACLs | id | 403 | {"error_code": 40301, "message": "User is denied"}
          Apicurio has no code for the error | id | 400 | {"error_code": 0, "message": "No such type"}
          """)
  void aRecordIsRefusedWhileTheRegistryAnswersAndWaitsWhileItDoesNot(
      String registryAndCase, String mark, int status, String body) {
    String value = mark.equals("guid") ? JUNK_GUID : JUNK_ID;
    registry.otherwise = new Answer(status, body);

    assertThatThrownBy(() -> read(serde(), "t", value))
        .isInstanceOf(SerializationException.class)
        .hasMessageStartingWith(mark.equals("guid") ? "schema GUID 00112233" : "schema id 9");

    registry.routes.clear();
    assertThatThrownBy(() -> read(serde(), "t", value))
        .isInstanceOf(RegistryUnavailableException.class);
  }

  @Test
  void aRegistryThatComesBackBetweenTwoRequestsRefusesNothing() {
    registry.serve("/schemas/ids/9", Item.getClassSchema());
    registry.faults.add(new Answer(404, "no such backend"));

    assertThat(new RegistryClient(registry.config("max.retries", "0")).schema(9))
        .isEqualTo(Item.getClassSchema());
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "Confluent, 404, 40403",
    "Apicurio with global ids, 404, 40401",
    "Redpanda with ACLs, 403, 403"
  })
  void aSchemaThatAlwaysBreaksTheRegistryIsRefusedInTheEnd(String name, int status, int code) {
    RegistryClient client = new RegistryClient(registry.config("max.retries", "0"));
    registry.routes.put("GET /schemas/ids/9", new Answer(500, "Internal Server Error"));
    registry.otherwise = error(500, 50001, "the store is down");
    for (int i = 0; i < 2 * RegistryServer.MOST_SERVER_ERRORS; i++) {
      assertThatThrownBy(() -> client.schema(9)).isInstanceOf(RegistryUnavailableException.class);
    }

    registry.otherwise = error(status, code, "No such schema");
    assertThatThrownBy(() -> client.schema(9))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("500");
  }

  @Test
  void anIdMeansWhatItDoesInTheContextOfTheTopicsSubject() {
    registry.serve("/schemas/ids/9?subject=a-value", itemOf("title"));
    registry.serve("/schemas/ids/9?subject=b-value", itemOf("url"));
    RecordSerde<Item> serde = serde();

    assertThat(read(serde, "a", JUNK_ID + "0278").getTitle()).isEqualTo("x");
    assertThat(read(serde, "b", JUNK_ID + "0278").getUrl()).isEqualTo("x");
  }

  @Test
  void aSchemaOfAnotherSubjectIsStillFound() {
    registry.serve("/schemas/ids/9?null", itemOf("title"));

    assertThat(read(serde(), "a", JUNK_ID + "0278").getTitle()).isEqualTo("x");
  }

  @Test
  void aReferenceIsLookedUpInTheContextOfItsSchema() {
    registry.serve(
        "/subjects/%3A.shop%3Atag/versions/2", "{\"type\":\"fixed\",\"name\":\"Tag\",\"size\":3}");
    registry.faults.add(
        new Answer(
            200,
            """
            {"subject": ":.shop:t-value", "schema": "{\\"type\\": \\"array\\", \\"items\\": \\"Tag\\"}",
             "references": [{"name": "Tag", "subject": "tag", "version": 2}]}"""));

    assertThat(new RegistryClient(registry.config()).schema(1).getElementType().getFixedSize())
        .isEqualTo(3);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Confluent | 403 | {"error_code": 40301, "message": "User is denied operation Write"}
          Redpanda | 403 | {"error_code": 403, "message": "Forbidden (missing required ACLs)"}
          Karapace | 403 | {"message": "Forbidden"}
          Karapace, hiding the subject | 404 | {"error_code": 40401, "message": "Subject not found"}
          Apicurio | 403 | {"error_code": 0, "message": "User is not authorized"}
          """)
  void aWriterWithoutTheRightToRegisterIsToldSoOrUsesTheSchemaThatIsThere(
      String name, int status, String body) {
    registry.otherwise = new Answer(status, body);
    assertThatThrownBy(() -> serde().serializer().serialize("t", Samples.item()))
        .hasMessageContaining("t-value")
        .matches(
            e ->
                e instanceof SerializationException
                    || (e instanceof RegistryUnavailableException denied && denied.isRefusal()));

    registry.routes.put("POST /subjects/t-value", new Answer(200, "{\"id\":3}"));
    assertThat(serde().serializer().serialize("t", Samples.item())).startsWith(0, 0, 0, 0, 3);
  }

  @Test
  void aConflictWithoutACodeIsARefusal() {
    registry.otherwise = error(409, 0, "Incompatible artifact");

    assertThatThrownBy(() -> serde().serializer().serialize("t", Samples.item()))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("Incompatible artifact");
  }

  @Test
  void anotherSerdeThatCannotReadTheRefusalBlocksNothing() {
    Map<String, Object> config =
        registry.config("serde.class", Failing.class.getName(), "max.retries", "0");
    registry.otherwise = new Answer(404, "\"Not Found\"");
    assertThatThrownBy(() -> read(RecordSerde.of(Item.class, config), "404 50005", JUNK_GUID))
        .isInstanceOf(SerializationException.class);

    registry.routes.clear();
    assertThatThrownBy(() -> read(RecordSerde.of(Item.class, config), "404 50005", JUNK_GUID))
        .isInstanceOf(RegistryUnavailableException.class);
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource({
    "404, 40403, false",
    "404, 0, false",
    "404, 50005, true",
    "403, 40301, true",
    "503, 0, true"
  })
  void anotherSerdesOutageIsToldByItsStatusAndNeverByItsWords(int status, int code, boolean waits) {
    registry.routes.clear();
    registry.otherwise = new Answer(503, "");
    Map<String, Object> config =
        registry.config("serde.class", Failing.class.getName(), "max.retries", "0");

    assertThatThrownBy(() -> read(RecordSerde.of(Item.class, config), status + " " + code, JUNK_ID))
        .isInstanceOf(waits ? RegistryUnavailableException.class : SerializationException.class);
  }

  /** Fails as Confluent's serde does, with the status and the code that the topic's name gives. */
  public static final class Failing extends Serdes.WrapperSerde<Object> {
    public Failing() {
      super(
          (topic, record) -> new byte[0],
          (topic, bytes) -> {
            throw new SerializationException(new RestClientException(topic.split(" ")));
          });
    }
  }

  /** Has the shape of Confluent's, and a message that could come from a record. */
  public static final class RestClientException extends Exception {
    private final String[] statusAndCode;

    RestClientException(String[] statusAndCode) {
      super("no field named 'error code: 503'");
      this.statusAndCode = statusAndCode;
    }

    public int getStatus() {
      return Integer.parseInt(statusAndCode[0]);
    }

    public int getErrorCode() {
      return Integer.parseInt(statusAndCode[1]);
    }
  }

  private static String itemOf(String field) {
    return """
        {"type": "record", "name": "Item", "fields": [{"name": "%s", "type": "string"}]}"""
        .formatted(field);
  }

  private RecordSerde<Item> serde() {
    return RecordSerde.of(Item.class, registry.config("max.retries", "0"));
  }

  private static Item read(RecordSerde<Item> serde, String topic, String hex) {
    return serde.deserializer().deserialize(topic, HexFormat.of().parseHex(hex));
  }
}
