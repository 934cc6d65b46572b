package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.catalog.CatalogItem;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModelChangeTest {
  private final LearnedCatalog catalog = new LearnedCatalog(100);

  @Test
  void whatChangedWhileAModelWasPreparedIsThereAfterwards() {
    catalog.put(item("kept", "x", null));
    catalog.put(item("relabelled", "x", null));
    catalog.put(item("removed", "x", null));
    catalog.put(item("expired", "x", Instant.EPOCH));
    ModelChange change = catalog.beginModelChange();
    catalog.put(item("relabelled", "y", null));
    catalog.put(item("added", "z", null));
    catalog.remove("removed");
    catalog.removeExpired(Instant.EPOCH.plusSeconds(1));
    change.prepare(Model.EMPTY);
    assertThat(catalog.snapshot().dimension()).isZero();

    catalog.finish(change);

    assertThat(catalog.snapshot().items())
        .extracting(CatalogItem::id)
        .containsExactlyInAnyOrder("kept", "relabelled", "added");
    for (CatalogItem sent : catalog.sent().snapshot().items()) {
      assertThat(catalog.snapshot().get(sent.id()).features())
          .isEqualTo(Model.EMPTY.describe(sent).features());
    }
  }

  @Test
  void itemsThatBroughtFeaturesMeanwhileKeepThem() {
    catalog.put(item("a", "x", null));
    ModelChange change = catalog.beginModelChange().prepare(Model.EMPTY);
    catalog.put(new CatalogItem("a", List.of(), new float[] {1, 2}, null, 0, null));

    catalog.finish(change);

    assertThat(catalog.snapshot().get("a").features()).containsExactly(1, 2);
  }

  private static CatalogItem item(String id, String label, Instant expiry) {
    return new CatalogItem(id, List.of(label), new float[0], null, 0, expiry);
  }
}
