package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.similarity.Similarity;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FacilityLocationTest {

  @ParameterizedTest
  @CsvSource({"20, exp-distance", "20, cosine", "2, cosine"})
  void aFirstSelectionLeavesTheSameSumsAndSetAsOneThatFindsThemReady(int dimension, String name) {
    List<CatalogItem> items = RandomItems.of(new Random(dimension), 700, dimension);
    Similarity similarity = Similarity.named(name, 0.2);
    Options options =
        Options.builder().objective(ObjectiveKind.FACILITY_LOCATION).similarity(similarity).build();
    Snapshot cold = Catalog.of(items).snapshot();
    Snapshot warm = Catalog.of(items).snapshot();
    long[] sums = Candidates.all(warm, similarity).sums();

    Solution first = Selector.of(cold).options(options).select();

    assertThat(Candidates.all(cold, similarity).sums()).isEqualTo(sums);
    Solution later = Selector.of(warm).options(options).select();
    assertThat(first.picks()).isEqualTo(later.picks());
    assertThat(first.upperBound()).isEqualTo(later.upperBound());
  }

  /** Up to 64 dimensions only near rows are kept, if they are sparse; above, whole rows are. */
  @ParameterizedTest
  @CsvSource({"20, exp-distance", "20, cosine", "2, cosine", "70, exp-distance"})
  void gainsInBulkAreTheFormulasHoweverRowsAreKept(int dimension, String name) {
    List<CatalogItem> items = RandomItems.of(new Random(dimension), 700, dimension);
    Similarity similarity = Similarity.named(name, 0.2);
    Objective objective =
        Selector.of(Catalog.of(items))
            .objective(ObjectiveKind.FACILITY_LOCATION)
            .similarity(similarity)
            .problem()
            .objective();
    int[] others = IntStream.range(2, items.size()).toArray();
    double[] gains = new double[others.length];

    objective.of(0, 1).gains(others, 0, others.length, gains);

    double before = Formulas.facilityLocation(similarity, items, items.subList(0, 2));
    for (int i = 0; i < others.length; i += 9) {
      List<CatalogItem> set = List.of(items.get(0), items.get(1), items.get(others[i]));
      assertThat(gains[i])
          .isCloseTo(Formulas.facilityLocation(similarity, items, set) - before, within(1e-4));
    }
  }
}
