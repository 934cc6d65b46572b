package io.medley.topology.sources;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Item;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values that Debezium spells in its own way, or leaves out. */
class DebeziumValuesTest {
  private static final long NEVER = Instant.parse("9999-12-31T23:59:59Z").toEpochMilli();
  private static final long IN_2099 = Instant.parse("2099-01-01T00:00:00Z").toEpochMilli();

  private final SourceRig shop = new SourceRig();

  @ParameterizedTest
  @CsvSource({"dateinf, 1", "tzinf, 2"})
  void anInfiniteDateNeverExpires(String file, int endless) {
    shop.replay("changes/date-infinity/" + file + ".tsv");

    assertThat(shop.items.values())
        .map(Item::getExpiresAt)
        .hasSize(1 + endless)
        .startsWith(IN_2099)
        .containsOnly(IN_2099, NEVER);
  }

  @ParameterizedTest
  @ValueSource(strings = {"changes/null-becomes-default/nulldef.tsv", "captured/null-default.tsv"})
  void aNullExpiryThatArrivesAs1970StaysNull(String file) {
    shop.replay(file);

    assertThat(shop.item(1).getExpiresAt()).isPositive();
    assertThat(shop.item(2).getExpiresAt()).isNull();
  }

  @Test
  void withoutASchemaTheEpochIsNullButTheNextSecondIsNot() {
    shop.change("c", 1, "'expires':'1970-01-01T00:00:00.000000Z'");
    shop.change("c", 2, "'expires':'1970-01-01T00:00:01.000000Z'");
    shop.change("c", 3, "'expires':0");

    assertThat(shop.items.values()).map(Item::getExpiresAt).containsExactly(null, 1_000L, null);
  }

  @Test
  void feedbackAtTheEpochHasTheTimeOfItsChange() {
    shop.change("c", 1, "'user_id':1,'item_id':5,'timestamp':0");

    assertThat(shop.feedback.get(0).getValue().getTimestamp()).isGreaterThan(SourceRig.START);
  }

  @Test
  void aStructuredDateIsRead() {
    assertThat(shop.replay("changes/structured-time/structured.tsv").item(1).getExpiresAt())
        .isEqualTo(IN_2099);
  }

  @ParameterizedTest
  @CsvSource({"changes/decimal-key/deckey.tsv, 2", "captured/decimal-key.tsv, 3"})
  void aDecimalKeyWithoutItsSchemaIsRefused(String file, int rows) {
    assertThat(shop.replay(file).items).isEmpty();
    assertThat(shop.reasons).hasSize(rows).allMatch(why -> why.contains("decimal.handling.mode"));

    assertThat(shop.send("{'id':'1000'}", "{'id':'1000','embedding':[1,2]}").items)
        .containsOnlyKeys("shop/1000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          {'shop':'eu','code':'A+k='} # {'shop':'eu','code':'A+k=','name':'Lamp'}
          {'id':1} # {'id':1,'user_id':'AQ==','item_id':'tea'}
          {'id':1} # {'id':1,'user_id':'ann','item_id':'AQ=='}
          """)
  void soIsOneInAnyOtherId(String key, String row) {
    shop.send(key, "{'op':'c','after':" + row + "}");

    assertThat(shop.reasons).singleElement().asString().contains("decimal in Base64");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Heat", "AB12", "C++", "VXNlcjo0Mg==", "OyQRAeK7QlWMr0E2xWapYg=="})
  void anIdOfTextIsNotTakenForADecimal(String id) {
    shop.send("{'id':'" + id + "'}", "{'op':'c','after':{'id':'" + id + "','price':'AQ=='}}");

    assertThat(shop.items).containsOnlyKeys("shop/" + id);
  }

  @Test
  void bytesThatComeWithTheirSchemaAreAnId() {
    shop.send("{'id':'AQ=='}", "{'schema':{'type':'struct'},'payload':{'id':'AQ=='}}");

    assertThat(shop.items).containsOnlyKeys("shop/AQ==");
  }

  @Test
  void anUnchangedVectorOfWholeNumbersIsKept() {
    shop.replay("changes/smallint-vector/smallint.tsv");
    shop.replay("changes/smallint-vector/smallint-2.tsv");

    assertThat(shop.item(1).getTitle()).isEqualTo("A renamed");
    assertThat(shop.item(1).getFeatures()).containsExactly(12f, -3f);
  }

  @Test
  void otherNumbersThatAreSetToNullGo() {
    shop.change("c", 1, "'tags':[4,5],'embedding':[1,2]");
    shop.change("u", 1, "'tags':null,'embedding':null");

    assertThat(shop.item(1).getLabels()).isEmpty();
    assertThat(shop.item(1).getFeatures()).containsExactly(1f, 2f);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aVectorOutlastsAChangeOfPrimaryKeyInEitherOrder(boolean insertFirst) {
    List<String> records = SourceRig.lines("captured/vector.tsv");
    List<String> delete = records.subList(2, 4);
    List<String> insert = records.subList(4, 5);
    shop.replay(records.subList(0, 2)).replay(insertFirst ? insert : delete);
    shop.restart().replay(insertFirst ? delete : insert);

    assertThat(shop.titles()).containsExactly(entry("9", "B"));
    assertThat(shop.item(9).getFeatures()).containsExactly(1f, 2f, 3f);
    assertThat(shop.stored()).noneMatch(entry -> entry.startsWith("shop/moving/"));
  }

  @Test
  void whereNoHeaderNamesTheOldKeyTheReasonNamesTheReplicaIdentity() {
    shop.replay("changes/pk-change-vector/pkvec.tsv");
    shop.replay("changes/pk-change-vector/pkvec-2.tsv");

    assertThat(shop.items).containsOnlyKeys("shop/2");
    assertThat(shop.reasons).singleElement().asString().contains("embedding", "REPLICA IDENTITY");
  }

  @Test
  void aVectorThatIsKnownToBeSetToNullIsNotPassedOver() {
    shop.replay(SourceRig.lines("captured/vector-full-identity.tsv").subList(0, 5));
    assertThat(shop.reasons).isEmpty();

    shop.replay(SourceRig.lines("captured/vector-full-identity.tsv").subList(5, 6));
    assertThat(shop.reasons).singleElement().asString().contains("embedding is empty");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mongo", "mongoflat"})
  void aDocumentIsARow(String file) {
    shop.replay("changes/mongodb/" + file + ".tsv");

    assertThat(shop.titles()).containsExactly(entry("596e275826f08b2730779e1f", "Up"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mongodb", "mongodb-flat"})
  void documentsKeepTheirTypesAndAnyKindOfId(String file) {
    String up = "596e275826f08b2730779e1f";
    shop.replay("captured/" + file + ".tsv");

    assertThat(shop.titles())
        .isEqualTo(Map.of(up, "Up", "heat", "Heat", "7", "Seven", "8", "Eight"));
    assertThat(shop.item(up).getScore()).isEqualTo(8.3);
    assertThat(shop.item(up).getExpiresAt()).isEqualTo(IN_2099);

    for (String record : SourceRig.lines("captured/" + file + ".tsv")) {
      shop.replay(List.of(record.substring(0, record.indexOf('\t') + 1)));
    }
    assertThat(shop.items).isEmpty();
  }

  @Test
  void aDocumentsDeleteReachesAnItemThatWasLoadedBefore() {
    shop.replay("captured/mongodb.tsv").items.put("shop/old", shop.item(7));
    shop.send("{'id':'\\'old\\''}", "{'op':'d','source':{'collection':'films'}}");

    assertThat(shop.items).doesNotContainKey("shop/old");
  }

  @Test
  void anUpdateWithoutItsDocumentNamesTheSetting() {
    shop.send("{'id':'7'}", "{'op':'u','after':null,'updateDescription':{}}");

    assertThat(shop.reasons).singleElement().asString().contains("capture.mode");
  }
}
