package io.medley.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.schemas.MockRegistry.Answer;
import io.medley.schemas.codec.AvroBinary;
import io.medley.schemas.registry.RegistryUnavailableException;
import java.io.IOException;
import java.net.ConnectException;
import java.util.HexFormat;
import java.util.Map;
import org.apache.avro.specific.SpecificData;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordSerdeTest {
  private static final String GUID = "00112233-4455-6677-8899-aabbccddeeff";

  @AutoClose private final MockRegistry registry = new MockRegistry();
  private final RecordSerde<Item> serde = RecordSerde.of(Item.class, registry.config());

  RecordSerdeTest() throws IOException {
    registry.routes.put("POST /subjects/t-value/versions", new Answer(200, "{\"id\":258}"));
    registry.routes.put("POST /subjects/t-value", new Answer(200, "{\"id\":3}"));
    registry.serve("/schemas/ids/258", Item.getClassSchema());
    registry.serve("/schemas/guids/" + GUID, Item.getClassSchema());
  }

  @Test
  void framesWithTheIdAndAsksOnce() {
    for (int i = 0; i < 3; i++) {
      byte[] bytes = serde.serializer().serialize("t", Samples.item());
      assertThat(bytes).startsWith(0, 0, 0, 1, 2);
      assertThat(serde.deserializer().deserialize("t", bytes)).isEqualTo(Samples.item());
    }
    assertThat(registry.requests).hasSize(2);
  }

  @Test
  void onlyLooksUpWhenRegisteringIsOff() {
    RecordSerde<Item> strict =
        RecordSerde.of(Item.class, registry.config("auto.register.schemas", "false"));

    assertThat(strict.serializer().serialize("t", Samples.item())).startsWith(0, 0, 0, 0, 3);
  }

  @ParameterizedTest
  @CsvSource({"0000000102", "0100112233445566778899aabbccddeeff"})
  void takesAnIdOrAGuidInFrontOrInTheHeader(String hex) {
    byte[] mark = HexFormat.of().parseHex(hex);
    Headers headers = new RecordHeaders().add("__value_schema_id", mark);
    byte[] bare = AvroBinary.write(new byte[0], Samples.item());
    Deserializer<Item> in = serde.deserializer();

    assertThat(in.deserialize("t", headers, bare)).isEqualTo(Samples.item());
    assertThat(in.deserialize("t", AvroBinary.write(mark, Samples.item())))
        .isEqualTo(Samples.item());
  }

  @Test
  void jsonAndNullNeedNoRegistry() {
    byte[] json = "{\"title\":\"Up\"}".getBytes(UTF_8);

    assertThat(serde.deserializer().deserialize("t", json).getTitle()).isEqualTo("Up");
    assertThat(serde.deserializer().deserialize("t", null)).isNull();
    assertThat(serde.serializer().serialize("t", null)).isNull();
    assertThat(registry.requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'',send a null",
    "0000,whole schema id",
    "0000000009,id 9 is unknown",
    "00ffffffff,id -1",
    "0000000102,cut short",
    "68656c6c6f,bad JSON"
  })
  void refusesABadValue(String hex, String words) {
    assertThatThrownBy(() -> serde.deserializer().deserialize("t", HexFormat.of().parseHex(hex)))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining(words);
  }

  @Test
  void anotherSerdeDoesTheFramingAndItsOutagesAreToldApart() {
    RecordSerde<Item> plugged =
        RecordSerde.of(Item.class, Map.of(RecordSerde.SERDE_CLASS, Scripted.class.getName()));
    Deserializer<Item> in = plugged.deserializer();

    assertThat(plugged.serializer().serialize("t", Samples.item())).containsExactly(42);
    assertThat(in.deserialize("t", new byte[] {0, 0})).isEqualTo(Samples.item());
    assertThat(in.deserialize("t", "{}".getBytes(UTF_8)).getTitle()).isEmpty();
    assertThatThrownBy(() -> in.deserialize("t", new byte[] {0, 1}))
        .isInstanceOf(RegistryUnavailableException.class);
    assertThatThrownBy(() -> in.deserialize("t", new byte[] {0, 2}))
        .isInstanceOf(SerializationException.class);
    assertThatThrownBy(() -> in.deserialize("t", new byte[] {0, 3}))
        .hasMessageContaining("another record");
  }

  @ParameterizedTest
  @CsvSource({"409, 409", "403, 40301"})
  void medleysOwnWritesAreJsonWhereTheSubjectIsAnotherProducers(int status, int code) {
    registry.routes.clear();
    registry.otherwise = MockRegistry.error(status, code, "no");
    var out = RecordSerde.orJson(Item.class, registry.config()).serializer();

    assertThat(serde.deserializer().deserialize("t", out.serialize("t", Samples.item())))
        .isEqualTo(Samples.item());
    registry.requests.clear();
    assertThat(out.serialize("t", Samples.item())).startsWith('{');
    assertThat(registry.requests).isEmpty();
  }

  @Test
  void butNotAfterAnOutage() {
    registry.faults.add(MockRegistry.error(503, 503, "down"));
    var out = RecordSerde.orJson(Item.class, registry.config("max.retries", "0")).serializer();

    assertThatThrownBy(() -> out.serialize("t", Samples.item()))
        .isInstanceOf(RegistryUnavailableException.class);
    assertThat(out.serialize("t", Samples.item())).startsWith(0, 0, 0, 1, 2);
  }

  @Test
  void namesAMissingSetting() {
    assertThatThrownBy(() -> RecordSerde.of(Item.class, Map.of()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("schema.registry.url is not set");
    assertThatThrownBy(() -> RecordSerde.of(Item.class, Map.of("serde.class", "no.Such")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("no.Such");
  }

  /** Fails in the ways that Confluent's serde does, as the second byte asks. */
  public static final class Scripted extends Serdes.WrapperSerde<Object> {
    public Scripted() {
      super((topic, record) -> new byte[] {42}, (topic, bytes) -> act(bytes[1]));
    }

    private static Object act(byte script) {
      return switch (script) {
        case 0 -> new SpecificData().deepCopy(Item.getClassSchema(), Samples.item());
        case 1 -> throw new SerializationException("retrieving", new ConnectException());
        case 2 -> throw new SerializationException(new Exception("not found"));
        default -> new Feed();
      };
    }
  }
}
