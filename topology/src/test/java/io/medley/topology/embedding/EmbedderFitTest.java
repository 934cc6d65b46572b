package io.medley.topology.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import java.util.List;
import org.junit.jupiter.api.Test;

class EmbedderFitTest {
  @Test
  void anEmbedderWhoseVectorsTheHeapCannotHoldIsNotUsed() {
    Catalog items = new Catalog();
    for (int id = 0; id < 1_000; id++) {
      items.put(CatalogItem.of("i" + id, List.of(), new float[0]));
    }
    EmbedderFit fit = new EmbedderFit(() -> items, () -> 0);

    assertThat(fit.whyTooLarge(new VectorSpace("a", "a", 1_024, false), "a")).isNull();
    assertThat(fit.whyTooLarge(new VectorSpace("b", "b", 1 << 30, false), "b")).contains("-Xmx");
  }
}
