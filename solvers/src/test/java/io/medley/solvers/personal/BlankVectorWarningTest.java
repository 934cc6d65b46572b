package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.catalog.CatalogItem;
import java.util.List;
import org.junit.jupiter.api.Test;

class BlankVectorWarningTest {
  private final LearnedCatalog catalog = new LearnedCatalog(100);

  @Test
  void learnedVectorsThatAreBlankBringNoWarning() {
    put("drama", List.of("Drama"));
    put("comedy", List.of("Comedy"));
    put("unknown", List.of());
    catalog.use(Model.EMPTY);

    assertThat(catalog.snapshot().bySlot().blanks().cardinality()).isOne();
    assertThat(sharedWarnings()).isEmpty();
    assertThat(
            catalog
                .recommender(Options.builder().size(3).build())
                .recommend(Request.EMPTY)
                .warnings())
        .noneMatch(warning -> warning.contains("blank"));

    put("later", List.of());
    assertThat(sharedWarnings()).isEmpty();
  }

  @Test
  void suppliedVectorsThatAreBlankStillDo() {
    put("drama", List.of("Drama"), 1, 0);
    put("comedy", List.of("Comedy"), 0, 1);
    put("unknown", List.of(), 0, 0);
    catalog.use(Model.EMPTY);

    assertThat(sharedWarnings()).singleElement().asString().contains("blank vectors", "'unknown'");
  }

  private List<String> sharedWarnings() {
    return Selector.of(catalog.snapshot()).size(2).select().warnings();
  }

  private void put(String id, List<String> labels, float... features) {
    catalog.put(new CatalogItem(id, labels, features, null, 0, null));
  }
}
