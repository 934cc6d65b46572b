package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.codec.AvroBinary;
import io.medley.schemas.codec.RecordJson;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.items.ShardStores;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PatchesTest {
  @AutoClose private Service service;

  @BeforeEach
  void start(@TempDir Path folder) {
    service = new Service(folder, Map.of("partitions", "1"));
  }

  @Test
  void aPatchReachesTheFeedsAsAnyChangeDoes() {
    service.films();
    service.feed("films/top", "{'size':2,'without':['Banned']}");
    service.settle();

    service.patch("films/a", 5, "{'labels':['Banned']}");

    assertThat(service.settle()).containsExactly("2 item-changed [b, c]");
    assertThat(item("a").getFeatures()).hasSize(8);
  }

  @Test
  void onlyNewWordsAreEmbeddedAgain() {
    service.item("films/a", "{'description':'a shark attacks swimmers'}");
    awaitVectors(1);

    service.patch("films/a", 1, "{'available':false,'attributes':{'price':3}}");
    assertThat(service.medley.catalogs().size("films").embedding().waiting()).isZero();

    service.patch("films/a", 1, "{'description':'a robot tidies rubbish'}");
    awaitVectors(2);
    assertThat(item("a").getAttributes()).isEqualTo(Map.of("price", 3L));
  }

  @Test
  void aPatchThatItsItemCannotTakeIsADeadLetterAndTheOthersStand() {
    String hundred =
        IntStream.range(0, 100).mapToObj("'a%s':1"::formatted).collect(Collectors.joining(","));
    service.patch("films/b", 2, "{'features':[1,2,3]}");
    service.patch("films/b", 2, "{'title':'Early'}");
    service.item("films/a", "{'features':[1,2],'attributes':{" + hundred + "}}");
    service.item("films/b", "{'features':[2,1]}");
    service.patch("films/a", 2, "{'attributes':{'more':1}}");
    service.patch("films/a", 2, "{'colour':'red'}");
    service.send("medley.patches", new TestRecord<>("films/a/1".getBytes(UTF_8), Rig.json("{}")));

    assertThat(service.reasons())
        .satisfiesExactly(
            reason -> assertThat(reason).contains("3 features"),
            reason -> assertThat(reason).contains("101 attributes"),
            reason -> assertThat(reason).contains("unknown field 'colour'"),
            reason -> assertThat(reason).contains("HTTP PATCH"));
    assertThat(item("a").getAttributes()).hasSize(100);
    assertThat(item("b").getTitle()).isEqualTo("Early");
  }

  @Test
  void aPatchMakesNoItemAndIsForgottenAfterThreeWeeks() {
    service.films();
    service.patch("films/ghost", 5, "{'title':'Boo'}");
    service.patch("films/a", 50, "{'title':'Kept'}");
    PrefixedStore remembered =
        new PrefixedStore(service.driver.getKeyValueStore(ShardStores.LEARNING), "patches/");
    service.ticks(3);
    assertThat(remembered.keys()).containsExactly("films/ghost");

    service.after(Duration.ofDays(22));

    assertThat(remembered.keys()).isEmpty();
    assertThat(item("ghost")).isNull();
    assertThat(item("a").getTitle()).isEqualTo("Kept");
    service.item("films/a", "{'title':'Whole','features':[1,0,0,0,0,0,0,0]}");
    assertThat(item("a").getTitle()).isEqualTo("Whole");
  }

  @Test
  void anItemUnderTodaysSchemaIsCarriedToItsShardOnce() {
    Item item = RecordJson.read("{\"features\":" + Collections.nCopies(100, 0.5) + "}", Item.class);
    byte[] value = AvroBinary.write(new byte[5], item);
    InputRecord origin = new InputRecord("t", 0, 0, new byte[1], value, List.of());

    byte[] carried =
        new CheckedRecord(CheckedRecord.Kind.ITEM, origin, StoredFormat.ITEM.write(item)).toBytes();

    assertThat(carried).hasSizeLessThan(value.length + 64);
    assertThat(CheckedRecord.fromBytes(carried).origin().value()).isEqualTo(value);
  }

  private void awaitVectors(int count) {
    Rig.await(
        () -> {
          service.tick();
          return service.medley.catalogs().size("films").embedding().waiting() == 0;
        });
    assertThat(service.rig.embedders.embeddedCount()).isEqualTo(count);
  }

  private Item item(String id) {
    return service.medley.catalogs().item(new Key("films", id));
  }
}
