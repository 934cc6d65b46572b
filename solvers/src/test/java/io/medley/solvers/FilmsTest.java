package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real films, against values worked out with NumPy and SciPy in double precision. */
class FilmsTest {
  private static final Similarity EXP = Similarity.expDistance(0.2);
  private static final Map<String, Catalog> CATALOGS = new HashMap<>();

  private static Selector films(String file) {
    return Selector.of(CATALOGS.computeIfAbsent(file, name -> Catalog.of(Films.in(name))));
  }

  @ParameterizedTest
  @CsvSource({
    "movies-25d-3genres.csv, 10, 10, 15027.25, 14947, 17, 2034, 15027.25",
    "movies-25d-3genres.csv, 10, 20, 29767.69, 29575, 24, 2080, 29769.75",
    "movies-25d-3genres.csv, 10, 30, 31220.55, 35871, 1726, 2095, 44106.39",
    "movies-25d.csv, 3, 20, 148696.13, 147843, 156, 9846, 148941.63",
    "movies-25d.csv, 3, 40, 292854.31, 275794, 12870, 9971, 294004.65"
  })
  void graphCutMeetsItsReferences(
      String file,
      int limit,
      int size,
      double greedy,
      double mean,
      double deviation,
      int queries,
      double best) {
    Selector selector =
        films(file).objective(ObjectiveKind.GRAPH_CUT).similarity(EXP).limit("*", limit).size(size);
    for (int seed = 0; seed < 20; seed++) {
      Solution refined = selector.seed(seed).select();
      assertThat(refined.value())
          .isGreaterThan(0.999 * best)
          .isGreaterThan(0.995 * refined.upperBound());
      assertThat(refined.upperBound()).isGreaterThan(best - 0.02);
    }

    List<Solution> runs =
        IntStream.range(0, 100)
            .mapToObj(seed -> selector.refine(false).seed(seed).select())
            .toList();
    assertThat(runs.stream().mapToDouble(Solution::value).sum() / 100)
        .isGreaterThan(mean - 3 * deviation / 10);
    assertThat(runs.stream().mapToDouble(Solution::valueQueries).sum() / 100)
        .isLessThan(1.1 * queries);
    assertThat(selector.algorithm("greedy").select().value())
        .isCloseTo(greedy, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({
    "exp-distance, 20, 20, 8106.63",
    "exp-distance, 20, 3, 8100.71",
    "exp-distance, 5, 5,",
    "cosine, 20, 3,"
  })
  void facilityLocationIsNoWorseThanGreedyAndCertified(
      String similarity, int size, int limit, Double reference) {
    Selector selector =
        films(Films.ALL)
            .objective(ObjectiveKind.FACILITY_LOCATION)
            .similarity(Similarity.named(similarity, 0.2))
            .limit("*", limit)
            .size(size);
    Solution refined = selector.select();
    double greedy = selector.algorithm("greedy").refine(false).select().value();

    assertThat(refined.value())
        .isGreaterThanOrEqualTo(greedy)
        .isGreaterThanOrEqualTo(0.98 * refined.upperBound());
    if (reference != null) {
      assertThat(greedy).isCloseTo(reference, withinPercentage(1e-3));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "BALANCED, exp-distance, 0.706",
    "BALANCED, cosine, 0.631",
    "LOG_DET, exp-distance, 0.706",
    "LOG_DET, cosine, 0.631"
  })
  void eachStepOfDiversityShows(ObjectiveKind objective, String similarity, double random) {
    Selector selector =
        films(Films.ALL)
            .objective(objective)
            .similarity(Similarity.named(similarity, 0.2))
            .size(20);

    assertThat(steadilyFallingSimilarities(selector)[2]).isLessThan(random);
  }

  @ParameterizedTest
  @CsvSource({"BALANCED, 20, 0.995", "BALANCED, 3, 0.995", "LOG_DET, 20, 0.95", "LOG_DET, 3, 0.95"})
  void theDialledObjectivesAreCertified(ObjectiveKind objective, int limit, double share) {
    Solution solution = films(Films.ALL).objective(objective).size(20).limit("*", limit).select();

    assertThat(solution.value()).isGreaterThan(share * solution.upperBound());
    assertThat(solution.baseline()).isLessThan(0.98 * solution.value());
  }

  @Test
  void theDialAlsoWorksOnSkewedScores() {
    Catalog scored = new Catalog();
    for (CatalogItem film : Films.in(Films.ALL)) {
      scored.put(film.withScore(Math.exp(4 * film.features()[1])));
    }

    // Relevance comes first, so the steps that would cost the few high scores are shorter.
    fallingSimilarities(Selector.of(scored).size(20).limit("*", 6), 0.05);
  }

  @Test
  void aSampledAudienceChoosesNearlyAsWell() {
    Catalog sampled = new Catalog(2000);
    Films.in(Films.ALL).forEach(sampled::put);
    Solution solution =
        Selector.of(sampled).objective(ObjectiveKind.GRAPH_CUT).similarity(EXP).size(20).select();
    List<CatalogItem> set = solution.ids().stream().map(sampled::get).toList();

    assertThat(solution.exact()).isFalse();
    assertThat(solution.value()).isCloseTo(149476.5, withinPercentage(1));
    assertThat(Formulas.graphCut(EXP, Films.in(Films.ALL), set)).isGreaterThan(0.995 * 149476.5);
  }

  private static double[] steadilyFallingSimilarities(Selector selector) {
    return fallingSimilarities(selector, 0.1);
  }

  private static double[] fallingSimilarities(Selector selector, double leastShareOfAStep) {
    double[] similarities = new double[5];
    for (int step = 0; step < 5; step++) {
      Solution solution = selector.diversity(step / 4.0).select();
      assertThat(solution.picks()).hasSize(20);
      similarities[step] = solution.meanSimilarity();
    }
    double range = similarities[0] - similarities[4];
    assertThat(range).isGreaterThan(0.2);
    for (int step = 1; step < 5; step++) {
      assertThat(similarities[step - 1] - similarities[step])
          .isGreaterThan(leastShareOfAStep * range);
    }
    return similarities;
  }
}
