package io.medley.topology.sources;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which row a record is about: with a flattened key, with none, and among routed tables. */
class RowIdentityTest {
  private static final String ORDER = "{'user_id':1,'product_id':5}";

  private final SourceRig shop = new SourceRig();

  @ParameterizedTest
  @ValueSource(strings = {"envpk", "flatpk"})
  void rowsWhosePrimaryKeyIsTheirItemAreItems(String file) {
    shop.replay("changes/flat-primary-key/" + file + ".tsv");

    assertThat(shop.titles()).isEqualTo(Map.of("1", "Bike", "2", "Sofa", "3", "Lamp"));
  }

  @Test
  void aFlattenedDeleteIsFollowed() {
    assertThat(shop.replay("captured/flat.tsv").titles()).containsOnlyKeys("1", "2");
  }

  @Test
  void debeziumsHeaderShowsAPrimaryKeyWhateverTheColumnsAre() {
    shop.replay(
        List.of("{\"product_id\":5}\t{\"user_id\":1,\"price\":3}\t__debezium.context.runId=a"));

    assertThat(shop.items).containsOnlyKeys("shop/5");
  }

  @Test
  void soDoesATitleUnderAKeyThatWasExtracted() {
    shop.send("5", "{'product_id':5,'user_id':1,'name':'Bike'}");

    assertThat(shop.titles()).containsExactly(entry("5", "Bike"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          {'product_id':5} # {'product_id':5,'user_id':%d}
          {'product_id':5} # {'product_id':5,'user_id':%d,'name':'Bike','event':'click'}
          5 # {'product_id':5,'user_id':%d,'rating':4,'text':'Good'}
          """)
  void aLogThatIsKeyedByItsItemStaysALog(String key, String row) {
    shop.offer(key, row.formatted(1)).offer(key, row.formatted(2)).settle();

    assertThat(shop.standing()).containsExactly("1 5", "2 5");
  }

  @Test
  void aTruncationHoldsForItsOwnTable() {
    shop.replay("changes/routed-tables/routed.tsv");
    assertThat(shop.items).containsOnlyKeys("shop/1", "shop/2", "shop/3");

    shop.restart().replay("changes/routed-tables/routed-2.tsv");
    assertThat(shop.titles()).containsExactly(entry("1", "EU film"));
  }

  @Test
  void feedbackOfTwoTablesMayShareAPrimaryKey() {
    assertThat(shop.replay("changes/routed-tables/samekey.tsv").standing())
        .containsExactly("1 5", "2 6");

    shop.send("{'id':1,'__dbz__physicalTableIdentifier':'db.eu.orders'}", null);
    assertThat(shop.standing()).containsExactly("2 6");
  }

  @Test
  void anItemWhoseIdAnotherTableHasTakenIsNamedAfterItsTable() {
    List<String> records = SourceRig.lines("captured/routed.tsv");
    assertThat(shop.replay(records.subList(0, 3)).titles())
        .isEqualTo(Map.of("1", "EU", "1:env.public.films_us", "US", "2", "US2"));

    assertThat(shop.replay(records.subList(3, records.size())).titles())
        .containsExactly(entry("1", "EU"));
  }

  @Test
  void suchAnItemKeepsItsNameWhenTheOtherGoes() {
    String key = "{'id':1,'__dbz__physicalTableIdentifier':'%s'}";
    shop.send(key.formatted("eu"), "{'name':'EU'}").send(key.formatted("us"), "{'name':'US'}");
    shop.send(key.formatted("eu"), null).send(key.formatted("eu"), null);
    shop.send(key.formatted("us"), "{'name':'New'}").send(key.formatted("asia"), null);

    assertThat(shop.titles()).containsExactly(entry("1:us", "New"));
  }

  @Test
  void equalRowsCountTwiceAndDeletingOneLeavesOne() {
    shop.restart("event=purchase").replay("changes/no-primary-key/nopk.tsv");
    assertThat(shop.standing()).containsExactly("1 5", "1 5", "2 6");

    shop.restart("event=purchase").replay("changes/no-primary-key/nopk-2.tsv");
    assertThat(shop.standing()).containsExactly("1 5", "2 6");

    shop.replay("changes/no-primary-key/nopk-2.tsv");
    assertThat(shop.standing()).containsExactly("2 6");
  }

  @Test
  void changesThatAConnectorSendsAgainCountOnce() {
    List<String> records = SourceRig.lines("captured/no-primary-key.tsv");
    shop.restart("event=purchase").replay(records);
    assertThat(shop.standing()).containsExactly("1 5", "2 7");

    for (int from = 0; from < records.size(); from++) {
      String run = "runId=" + from;
      shop.replay(records.stream().skip(from).map(line -> line.replace("runId=", run)).toList());
      assertThat(shop.standing()).containsExactly("1 5", "2 7");
    }
  }

  @Test
  void theRowsOfABulkInsertShareTheirPlaceInTheLog() {
    String insert = "\t" + change("c", "t", 7).replace('\'', '"') + "\t__debezium.context.runId=a";

    assertThat(shop.restart("event=purchase").replay(List.of(insert, insert)).standing())
        .hasSize(2);
  }

  @Test
  void anotherSnapshotAddsNothing() {
    shop.restart("event=purchase").send(null, change("r", "t", 1)).send(null, change("r", "t", 1));
    shop.send(null, change("c", "t", 2));
    assertThat(shop.standing()).hasSize(3);

    for (int row = 0; row < 3; row++) {
      shop.send(null, change("r", "t", 9));
    }
    assertThat(shop.standing()).hasSize(3);
  }

  @Test
  void equalRowsOfTwoTablesGoEachWithItsOwn() {
    shop.restart("event=purchase");
    shop.send(null, change("r", "eu", 1)).send(null, change("r", "us", 1));
    shop.send(null, change("t", "eu", 2)).send(null, change("d", "eu", 3));
    assertThat(shop.standing()).hasSize(1);

    assertThat(shop.send(null, change("d", "us", 4)).standing()).isEmpty();
    assertThat(shop.stored()).noneMatch(entry -> entry.startsWith("shop/applied/"));
  }

  @Test
  void anItemLastsAsLongAsOneOfItsEqualRows() {
    String lamp = "{'op':'%s','%s':{'id':1,'name':'Lamp'}}";
    shop.send(null, lamp.formatted("c", "after")).send(null, lamp.formatted("c", "after"));

    assertThat(shop.send(null, lamp.formatted("d", "before")).items).hasSize(1);
    assertThat(shop.send(null, lamp.formatted("d", "before")).items).isEmpty();
  }

  private static String change(String op, String table, int lsn) {
    return "{'op':'%s','%s':%s,'source':{'table':'%s','lsn':%d}}"
        .formatted(op, op.equals("d") ? "before" : "after", ORDER, table, lsn);
  }
}
