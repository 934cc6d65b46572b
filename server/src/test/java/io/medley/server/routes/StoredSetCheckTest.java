package io.medley.server.routes;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.published.Published;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.topology.publish.PublishRules;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StoredSetCheckTest {
  private static final Options NO_HORROR = Options.builder().without("Horror").build();

  private final Map<String, CatalogItem> items = new HashMap<>();
  private final Published stored =
      Published.of(
          RecordJson.read(
              """
              {"catalog": "films", "feed": "me", "items": [
                {"id": "up", "because": {"source": "pairs", "items": ["it", "cars"]}},
                {"id": "jaws"}]}
              """,
              Selection.class),
          0);

  StoredSetCheckTest() {
    Stream.of("up", "it", "cars", "jaws").forEach(id -> label(id, "Film"));
  }

  @Test
  void aSetThatMayStillBeShownIsServedAsItIs() {
    items.remove("cars");

    assertThat(check()).isSameAs(stored);
  }

  @Test
  void aDeletedMemberAndAForbiddenReasonAreLeftOut() {
    items.remove("jaws");
    label("it", "Horror");

    Selection served = RecordJson.read(check().json(), Selection.class);

    assertThat(PublishRules.ids(served)).containsExactly("up");
    assertThat(served.getItems().get(0).getBecause().getItems()).containsExactly("cars");
    assertThat(served.getShortfall()).isNotNull();
    assertThat(check().etag()).isNotEqualTo(stored.etag());
  }

  @Test
  void aSetWithNothingLeftGivesWayToTheSharedOne() {
    items.remove("up");
    label("jaws", "Horror");

    assertThat(check()).isNull();
  }

  @Test
  void aMemberCarriesItsPriceAsItIsNow() {
    items.put("up", items.get("up").withAttributes(Map.of("price", 7.5, "stock", 1)));

    Published served =
        StoredSetCheck.checked(stored, Options.builder().fields("price").build(), items::get);

    assertThat(RecordJson.read(served.json(), Selection.class).getItems().get(0).getAttributes())
        .isEqualTo(Map.of("price", 7.5));
  }

  @Test
  void aMemberWhoseCostHasOutgrownTheBudgetIsLeftOut() {
    items.put("up", items.get("up").withCost(3));
    items.put("jaws", items.get("jaws").withCost(4));

    Published served =
        StoredSetCheck.checked(stored, Options.builder().budget(5.0).build(), items::get);

    assertThat(served.members()).containsExactly("up");
  }

  private void label(String id, String label) {
    items.put(id, CatalogItem.of(id, List.of(label)));
  }

  private Published check() {
    return StoredSetCheck.checked(stored, NO_HORROR, items::get);
  }
}
