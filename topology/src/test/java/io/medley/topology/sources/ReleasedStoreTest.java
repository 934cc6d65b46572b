package io.medley.topology.sources;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Item;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What release 0.1.0 stored for a source opens, and means the same. */
class ReleasedStoreTest {
  private final SourceRig shop = new SourceRig();

  @ParameterizedTest
  @ValueSource(strings = {"nopk", "routed", "smallint", "flatpk", "deckey"})
  void noIdChangesAndNothingIsTakenBack(String store) {
    shop.items.put("shop/1", new Item());
    shop.items.put("shop/AQ==", new Item());
    open(store);

    assertThat(shop.items).containsKeys("shop/1", "shop/AQ==");
    assertThat(shop.feedback).isEmpty();
    assertThat(shop.reasons).isEmpty();
  }

  @Test
  void aRowWithoutAKeyCanBeDeleted() {
    open("nopk").replay("changes/no-primary-key/nopk-2.tsv");

    assertThat(shop.feedback).singleElement().matches(sent -> sent.getValue().getRetract());
  }

  @Test
  void aVectorIsKept() {
    open("smallint").replay("changes/smallint-vector/smallint-2.tsv");

    assertThat(shop.item(1).getFeatures()).containsExactly(12f, -3f);
  }

  @Test
  void aRoutedRowKeepsItsIdAndItsTable() {
    String key = "{'id':2,'__dbz__physicalTableIdentifier':'db.%s.films'}";
    String row = "{'op':'u','after':{'id':2,'title':'%s','embedding':[1.0,1.0]}}";
    open("routed").send(key.formatted("eu"), row.formatted("EU"));
    shop.send(key.formatted("us"), row.formatted("US"));

    assertThat(shop.titles()).contains(entry("2", "US"), entry("2:db.eu.films", "EU"));
  }

  @ParameterizedTest
  @CsvSource({"films_us, 0", "films_eu, 2"})
  void aTruncationFindsTheRowsOfItsTable(String table, int left) {
    shop.items.putAll(Map.of("shop/1", new Item(), "shop/2", new Item()));
    String truncation = SourceRig.lines("captured/routed.tsv").get(3);
    open("routed-captured").replay(List.of(truncation.replace("films_us", table)));

    assertThat(shop.items).hasSize(left);
  }

  private SourceRig open(String store) {
    for (String line : SourceRig.lines("format-1/" + store + ".txt")) {
      String[] entry = line.split("\t");
      shop.store.put(entry[0], Base64.getDecoder().decode(entry[1]));
    }
    return shop.restart();
  }
}
