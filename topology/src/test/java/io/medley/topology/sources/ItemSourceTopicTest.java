package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Item;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ItemSourceTopicTest {
  private final SourceRig shop = new SourceRig();

  @Test
  void readsAvailabilityGroupsAndAttributesAndGoesByLaterSignsOfAType() {
    shop.change(
        "c", 1, "'name':'Tee S','in_stock':true,'item_group_id':7,'price':9.5,'mood':'calm'");
    shop.change(
        "c", 2, "'name':'Tee M','in_stock':false,'item_group_id':7,'price':9,'mood':'calm|dark'");

    assertThat(shop.items.values()).extracting(Item::getAvailable).containsExactly(true, false);
    assertThat(shop.items.values()).extracting(Item::getGroup).containsOnly("7");
    assertThat(shop.item(1).getAttributes())
        .isEqualTo(Map.of("price", 9.5, "mood", List.of("calm")));
    assertThat(shop.reasons).isEmpty();
  }

  @Test
  void followsASnapshotAnInsertAnUpdateAndADelete() {
    shop.change("r", 1, "'name':'Lamp','tags':['home','light'],'embedding':[0.5,1.0]");
    shop.change("c", 2, "'name':'Mug','tags':['home'],'embedding':[1.0,0.0]");
    shop.change("u", 1, "'name':'Desk lamp','tags':['light'],'embedding':[0.25,1.0]");
    shop.change("d", 2, null).send("{'id':2}", null);

    assertThat(shop.items).containsOnlyKeys("shop/1");
    assertThat(shop.item(1).getTitle()).isEqualTo("Desk lamp");
    assertThat(shop.item(1).getLabels()).containsExactly("light");
    assertThat(shop.item(1).getFeatures()).containsExactly(0.25f, 1f);
    assertThat(shop.reasons).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          {'code':'007'} # {'code':'007','name':'Lamp'} # 007
          {'schema':{'type':'struct'},'payload':{'code':7}} # {'schema':null,'payload':{'code':7,'name':'Lamp'}} # 7
          Struct{code=7} # {'code':7,'name':'Lamp'} # 7
          {'region':'eu','code':7} # {'region':'eu','code':7,'name':'Lamp'} # eu:7
          007 # {'name':'Lamp'} # 007
          'a b' # {'name':'Lamp'} # a b
          shop/7 # {'id':7,'name':'Lamp'} # 7
          {'product_id':7} # {'product_id':7,'user_id':3,'name':'Lamp','__deleted':'false'} # 7
          """)
  void readsAFlatRowUnderAnyKeyAndDeletesItOnATombstone(String key, String value, String id) {
    assertThat(shop.send(key, value).items).containsOnlyKeys("shop/" + id);
    assertThat(shop.item(id).getTitle()).isEqualTo("Lamp");

    assertThat(shop.send(key, null).items).isEmpty();
    assertThat(shop.reasons).isEmpty();
  }

  @Test
  void aKeyThatOnlyChoosesThePartitionDoesNotMergeRows() {
    shop.send("home", "{'id':1,'category':'home'}").send("home", "{'id':2,'category':'home'}");

    assertThat(shop.items).containsOnlyKeys("shop/1", "shop/2");
  }

  @Test
  void aRowMarkedAsDeletedGoesWithOrWithoutAKey() {
    shop.send("{'id':1}", "{'id':1,'name':'Lamp','__deleted':'false'}");
    shop.send(null, "{'id':2,'name':'Mug','__deleted':false}");
    assertThat(shop.items).hasSize(2);

    shop.send("{'id':1}", "{'id':1,'name':'','__deleted':'true'}");
    shop.send(null, "{'id':2,'name':null,'__deleted':true}");
    assertThat(shop.items).isEmpty();
  }

  @Test
  void aDeleteReachesAnItemThatWasLoadedBeforeTheTopicBegan() {
    shop.change("c", 1, "'name':'Lamp'");
    shop.items.put("shop/9", shop.item(1));

    assertThat(shop.change("d", 9, null).items).containsOnlyKeys("shop/1");
  }

  @Test
  void anIdThatIsNotThePrimaryKeyFollowsItsRow() {
    shop.restart("flags=--id-column sku");
    shop.change("c", 1, "'sku':'A'").change("u", 1, "'sku':'B'");
    assertThat(shop.items).containsOnlyKeys("shop/B");

    // A changed primary key is a delete and a create, which two partitions may bring in any order.
    shop.change("c", 2, "'sku':'B'").change("d", 1, null);
    assertThat(shop.items).containsOnlyKeys("shop/B");
    assertThat(shop.change("d", 2, null).items).isEmpty();
  }

  @Test
  void aTruncationDeletesWhatCameBeforeItInWhateverOrderThePartitionsArrive() {
    String row = "{'op':'c','ts_us':%d,'after':{'id':%d,'name':'Lamp'}}";
    shop.send("{'id':1}", row.formatted(10, 1)).send("{'id':2}", row.formatted(30, 2));
    shop.partition = 1;
    shop.send(null, "{'op':'t','ts_us':20,'source':{}}");
    shop.partition = 2;
    shop.restart().send("{'id':3}", row.formatted(15, 3)).send("{'id':4}", row.formatted(25, 4));

    assertThat(shop.items).containsOnlyKeys("shop/2", "shop/4");
  }

  @Test
  void anUpdateKeepsTheLargeValuesThatPostgresLeavesOut() {
    shop.change("c", 1, "'name':'Lamp','tags':['home'],'embedding':[0.5,1.0],'score':1");
    shop.restart();
    shop.change(
        "u",
        1,
        "'name':'__debezium_unavailable_value','tags':['__debezium_unavailable_value'],'embedding':null,'score':2");

    assertThat(shop.item(1).getScore()).isEqualTo(2);
    assertThat(shop.item(1).getTitle()).isEqualTo("Lamp");
    assertThat(shop.item(1).getLabels()).containsExactly("home");
    assertThat(shop.item(1).getFeatures()).containsExactly(0.5f, 1f);
  }

  @Test
  void aValueThatWasNeverSeenRefusesTheRowOnlyIfItsColumnIsUsed() {
    shop.change("c", 1, "'name':'Lamp','manual':'...'");
    shop.change("u", 2, "'name':'Mug','manual':'__debezium_unavailable_value'");
    shop.change("u", 3, "'name':'__debezium_unavailable_value','manual':''");

    assertThat(shop.items).containsOnlyKeys("shop/1", "shop/2");
    assertThat(shop.reasons)
        .singleElement()
        .asString()
        .contains("value of name", "REPLICA IDENTITY");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          {'id':1,'score':'high'} # score is 'high'
          {'id':1,'score':'B9A='} # decimal.handling.mode
          {'id':1,'score':2,'expires':20500} # expires is '20500'
          {'id':1,'score':2,'score':3} # Duplicate field
          {'id':1, # bad JSON
          [1,2] # a row is an object
          {'op':'x','after':{'id':1}} # op is 'x'
          {'op':'u','after':null} # after is 'null'
          """)
  void aBadUpdateIsAWholeDeadLetterAndLeavesTheItem(String value, String reason) {
    shop.send("{'id':1}", "{'id':1,'score':1,'expires':null}").send("{'id':1}", value);

    assertThat(shop.reasons).singleElement().asString().contains(reason);
    assertThat(shop.letters.get(0).value().value()).isEqualTo(SourceRig.json(value));
    assertThat(shop.item(1).getScore()).isEqualTo(1);
    assertThat(shop.send("{'id':2}", "{'id':2,'score':1}").items).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"score", "cost", "expires", "f0':'soft','f1"})
  void aColumnOfWordsIsNoFigureWhateverItsName(String column) {
    shop.change("c", 1, "'name':'Lamp','" + column + "':'high'");
    shop.change("c", 2, "'name':'Mug','" + column + "':'Very low'");

    assertThat(shop.restart().items).containsOnlyKeys("shop/1", "shop/2");
  }

  @Test
  void oneWordAmongTheFirstRowsIsASlip() {
    shop.change("c", 1, "'score':'oops'").change("c", 2, "'score':3").change("c", 3, "'score':'x'");

    assertThat(shop.items).containsOnlyKeys("shop/2");
    assertThat(shop.item(2).getScore()).isEqualTo(3);
  }

  @Test
  void aNewColumnNeverTakesOverARole() {
    shop.change("c", 1, "'category':'Home'");
    shop.change("c", 2, "'category':'Garden','genres':'Drama','embedding':[0.5,1.0]");
    shop.restart().change("c", 3, "'category':'home','genres':'Comedy'");

    assertThat(shop.item(2).getLabels()).containsExactly("Garden");
    assertThat(shop.item(2).getFeatures()).isEmpty();
    assertThat(shop.item(3).getLabels()).containsExactly("Home");
  }

  @Test
  void aColumnThatTheFirstRowsLackIsTakenUpIfNothingElseChanges() {
    shop.change("c", 1, "'name':'Lamp'")
        .change("c", 2, "'name':'Mug','url':'https://example.org/2'");
    shop.restart().change("c", 3, "'name':'Pan','url':'https://example.org/3'");

    assertThat(shop.item(2).getUrl()).endsWith("/2");
    assertThat(shop.item(3).getUrl()).endsWith("/3");
  }

  @Test
  void aSeparatorAndASpellingThatCameLateOutlastARestart() {
    shop.change("c", 1, "'tags':'Toys'")
        .change("c", 2, "'tags':'Toys|Games'")
        .change("c", 3, "'tags':'Art'");
    shop.restart().change("c", 4, "'tags':'Home, Garden'").change("c", 5, "'tags':'ART'");

    assertThat(shop.item(2).getLabels()).containsExactly("Toys", "Games");
    assertThat(shop.item(4).getLabels()).containsExactly("Home, Garden");
    assertThat(shop.item(5).getLabels()).containsExactly("Art");
  }

  @Test
  void itemsDoWithoutAnEmbeddingUntilTheFirstIsFilledIn() {
    shop.change("c", 1, "'name':'Lamp','embedding':null");
    shop.change("c", 2, "'name':'Mug','embedding':null");
    assertThat(shop.items).hasSize(2);
    assertThat(shop.reasons).isEmpty();

    shop.restart().change("u", 1, "'name':'Lamp','embedding':[0.5,1.0]");
    assertThat(shop.items).containsOnlyKeys("shop/1");
    assertThat(shop.item(1).getFeatures()).hasSize(2);
    assertThat(shop.reasons).singleElement().asString().contains("embedding is empty");

    shop.restart().change("u", 2, "'name':'Mug','embedding':[1.0,1.0]");
    assertThat(shop.items).hasSize(2);
  }

  @Test
  void anItemLastsAsLongAsAnyRowHasItsId() {
    shop.restart("flags=--id-column sku");
    shop.change("c", 1, "'sku':'A','name':'Old'").change("c", 2, "'sku':'A','name':'New'");
    assertThat(shop.item("A").getTitle()).isEqualTo("New");

    assertThat(shop.restart("flags=--id-column sku").change("d", 2, null).item("A").getTitle())
        .isEqualTo("Old");
    assertThat(shop.change("d", 1, null).items).isEmpty();
  }

  @Test
  void newFlagsApplyToTheRowsThatHaveBeenRead() {
    shop.change("c", 1, "'aisle':'Home','x':1,'y':2")
        .change("c", 2, "'aisle':'Toys','x':'?','y':0");

    shop.restart("catalog=store", "flags=--label-column 'aisle' --feature-columns x,y");

    assertThat(shop.items).containsOnlyKeys("store/1");
    assertThat(shop.items.get("store/1").getLabels()).containsExactly("Home");
    assertThat(shop.items.get("store/1").getFeatures()).containsExactly(1f, 2f);
    assertThat(shop.reasons).singleElement().asString().contains("x is '?'");
    assertThat(new String(shop.letters.get(0).value().value(), UTF_8)).contains("Toys");
  }

  @Test
  void aMistypedFlagLosesNothing() {
    shop.change("c", 1, "'aisle':'Home'").restart("flags=--label-column isle");
    shop.change("c", 2, "'aisle':'Toys'");
    assertThat(shop.items).containsOnlyKeys("shop/1");
    assertThat(shop.reasons).singleElement().asString().contains("'isle'", "source.shop.flags");

    shop.restart("flags=--label-column aisle");
    assertThat(shop.item(1).getLabels()).containsExactly("Home");
    assertThat(shop.item(2).getLabels()).containsExactly("Toys");
  }

  @Test
  void aColumnWithAVeryLongNameCanBeStoredAndReadBack() {
    shop.send("Struct{" + "k".repeat(60_000) + "=7}", "{'name':'Lamp'}").restart();

    assertThat(shop.items).containsOnlyKeys("shop/7");
  }

  @Test
  void aPassOverManyRowsGoesOnAfterARestart() {
    for (int id = 0; id < 1_500; id++) {
      shop.offer("{'id':" + id + "}", "{'id':" + id + ",'name':'Lamp'}");
    }
    while (shop.items.isEmpty()) {
      shop.tick();
    }
    assertThat(shop.items).hasSizeLessThan(1_500);

    assertThat(shop.restart().items).hasSize(1_500);
  }
}
