package io.medley.topology;

import static io.medley.topology.Service.header;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Records;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.AvroBinary;
import io.medley.topology.items.ShardStores;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeadLettersTest {
  private static final byte[] KEY = "films/z".getBytes(UTF_8);

  @AutoClose private Service service;

  @BeforeEach
  void start(@TempDir Path folder) {
    service = new Service(folder, Map.of("max.record.bytes", "50000"));
    service.films();
  }

  @Test
  void eachBadRecordGetsItsReasonAndTheStreamCarriesOn() {
    service.item("films", "{}");
    refused("not of the form catalog/name");
    service.send("medley.items", new TestRecord<>(null, Rig.json("{}")));
    refused("no key");
    service.item("films/z", "nonsense");
    refused("bad JSON");
    service.item("films/z", "{'features':[1,NaN]}");
    refused("features[1] is NaN");
    service.item("films/a", "{'expiresAt':1900000000}");
    refused("looks like seconds");
    sendItem(avro(new byte[] {0, 0, 0, 0, 9}, 1));
    refused("schema id 9 is unknown");
    sendItem(AvroBinary.write(StubRegistry.FEED_MARK, Records.withDefaults(Feed.class)));
    refused("Avro of 'io.medley.schemas.Feed'");
    service.feed("films/top", "{'size':2}");
    Map.of(
            "{'size':0}", "size must be",
            "{'interval':'soon'}", "interval 'soon'",
            "{'algorithm':'x\\n'}", "algorithm 'x<U+000A>' is unknown",
            "{'pin':['a'],'exclude':['a']}", "both pinned and excluded")
        .forEach(
            (feed, words) -> {
              service.feed("films/top", feed);
              refused(words);
            });
    service.feed("films/top/ann", "{}");
    refused("cannot hold a slash");

    assertThat(service.settle()).containsExactly("1 feed [a, b]");
  }

  @Test
  void aFaultFoundAfterTheShuffleKeepsTheOriginalAndItsPosition() {
    List<byte[]> values = List.of(avro(StubRegistry.ITEM_MARK, 1, 2), Rig.json("{'features':[1]}"));
    long offset = 5;
    for (byte[] value : values) {
      Headers headers = new RecordHeaders().add("trace", new byte[] {7}).add("empty", null);
      service.send("medley.items", new TestRecord<>(KEY, value, headers));

      TestRecord<byte[], byte[]> letter = service.deadLetters().get(0);

      assertThat(letter.key()).isEqualTo(KEY);
      assertThat(letter.value()).isEqualTo(value);
      assertThat(letter.headers().lastHeader("trace").value()).containsExactly(7);
      assertThat(header(letter, DeadLetterHeaders.TOPIC)).isEqualTo("medley.items");
      assertThat(header(letter, DeadLetterHeaders.PARTITION)).isEqualTo("0");
      assertThat(header(letter, DeadLetterHeaders.OFFSET)).isEqualTo(Long.toString(offset++));
      assertThat(header(letter, DeadLetterHeaders.REASON)).endsWith("items have 8");
    }
    assertThat(service.driver.getKeyValueStore(ShardStores.ITEMS).get("films/z")).isNull();
  }

  @Test
  void aKeyFromAConverterNamesTheSameItemAndItsLetterKeepsItsBytes() {
    service.feed("\"films/top\"", "{'size':2}");
    assertThat(service.settle()).containsExactly("1 feed [a, b]");

    byte[] bareAvro = "\u000efilms/a".getBytes(UTF_8);
    Headers marked = new RecordHeaders().add("__key_schema_id", StubRegistry.STRING_MARK);
    service.send("medley.items", new TestRecord<>(bareAvro, Rig.json("{'features':[1]}"), marked));
    TestRecord<byte[], byte[]> letter = service.deadLetters().get(0);
    assertThat(header(letter, DeadLetterHeaders.REASON)).endsWith("items have 8");
    assertThat(letter.key()).isEqualTo(bareAvro);
    assertThat(letter.headers()).extracting(Header::key).contains("__key_schema_id").hasSize(5);

    service.send("medley.items", new TestRecord<>(bareAvro, null, marked));
    assertThat(service.settle()).containsExactly("2 item-deleted [b, c]");

    service.feed("films/mine", "{'size':1,'personal':true}");
    service.settle();
    service.feedback("\"films/ann\"", "{'item':'b','kind':'LIKE'}");
    service.ticks(20);
    assertThat(service.published()).extracting(Selection::getUser).contains("ann");
  }

  @Test
  void anEmptiedCatalogueTakesANewDimension() {
    service.feed("films/top", "{}");
    "abcde".chars().forEach(id -> service.item("films/" + (char) id, null));

    sendItem(avro(StubRegistry.ITEM_MARK, 1, 2));

    assertThat(service.settle()).containsExactly("1 feed [z]");
  }

  @Test
  void aRecordTooLargeToCopyIsCutShort() {
    sendItem(new byte[60_000]);

    TestRecord<byte[], byte[]> letter = service.deadLetters().get(0);

    assertThat(letter.key()).isEqualTo(KEY);
    assertThat(letter.value()).hasSize(8_192);
    assertThat(header(letter, DeadLetterHeaders.TRUNCATED)).isEqualTo("60007");
    assertThat(header(letter, DeadLetterHeaders.REASON)).contains("max.record.bytes");
  }

  @Test
  void aSelectionTooLargeToPublishTakesNoVersion() {
    service.film("a", 50, "'title':'" + "x".repeat(30_000) + "'");
    service.film("b", 40, "'title':'" + "x".repeat(30_000) + "'");
    service.feed("films/top", "{'size':2}");

    assertThat(service.settle()).isEmpty();
    refused("ask for a smaller size");

    service.film("b", 40, "'title':'short'");
    assertThat(service.after(Duration.ofSeconds(1))).containsExactly("1 interval [a, b]");
  }

  @Test
  void aRegistryThatIsDownIsWaitedFor() {
    service.rig.registry.failures.set(3);

    sendItem(avro(StubRegistry.ITEM_MARK, 1, 2, 3, 4, 5, 6, 7, 8));

    assertThat(service.rig.registry.failures).hasValue(0);
    assertThat(service.deadLetters()).isEmpty();
    assertThat(service.driver.getKeyValueStore(ShardStores.ITEMS).get("films/z")).isNotNull();
  }

  @Test
  void withoutARegistrySelectionsAreHeldWhileInputFlows() {
    service.rig.registry.failures.set(1_000);
    service.feed("films/top", "{'size':2}");
    Rig.await(
        () -> {
          service.tick();
          return service.rig.registry.failures.get() < 999;
        });
    service.item("films/a", null);
    assertThat(service.published()).isEmpty();

    service.rig.registry.failures.set(0);

    assertThat(service.settle()).containsExactly("1 feed [b, c]");
    assertThat(service.deadLetters()).isEmpty();
  }

  private void refused(String words) {
    assertThat(service.reasons()).singleElement().asString().contains(words);
  }

  private void sendItem(byte[] value) {
    service.send("medley.items", new TestRecord<>(KEY, value));
  }

  private static byte[] avro(byte[] mark, float... features) {
    Item item = Records.withDefaults(Item.class);
    item.setFeatures(Features.of(features));
    return AvroBinary.write(mark, item);
  }
}
