package io.medley.solvers.personal.retrieve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.model.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactorSearchTest {

  /** A filter that leaves too few of the longest vectors has all of them searched. */
  @ParameterizedTest
  @CsvSource({"1500, 1, 0.02", "1500, 1, 2", "4000, 70, 0.02"})
  void stoppingAtTheShortVectorsMissesNothing(int items, int oneInSoManyPasses, float scoreShare) {
    Random random = new Random(1);
    LearnedCatalog catalog = new LearnedCatalog(items);
    for (int item = 0; item < items; item++) {
      catalog.put(
          CatalogItem.of("i" + item, List.of("label" + item % 7)).withScore(random.nextDouble()));
    }
    Map<String, History> histories = new TreeMap<>();
    for (int user = 0; user < 200; user++) {
      List<Reaction> likes =
          IntStream.range(0, 30)
              .mapToObj(
                  time ->
                      new Reaction(
                          "i" + (int) Math.pow(items, random.nextDouble()),
                          Reaction.Kind.LIKE,
                          0,
                          time + 1))
              .toList();
      histories.put("u" + user, History.of(likes, History.DEFAULT_LIMIT));
    }
    catalog.use(Learner.learn(Interactions.of(histories), catalog.sent().snapshot()));
    Recommender recommender = catalog.recommender(Options.builder().build());
    BitSet failing =
        Elements.setOf(
            IntStream.range(0, items).filter(item -> item % oneInSoManyPasses != 0).toArray());
    Query query =
        recommender.rank(recommender.profile(histories.get("u0"), 100)).query().without(failing);
    FactorSearch search = query.items().factors();

    for (int trial = 0; trial < 20; trial++) {
      float[] direction = Vectors.seededBy("direction" + trial, Model.DIMENSION, 1);
      IntToDoubleFunction score =
          item ->
              search.scale() * Vectors.dot(direction, search.vectors().get(item))
                  + scoreShare * query.items().normalizedScores()[item];
      double[] all =
          IntStream.range(0, items).filter(query::allows).mapToDouble(score).sorted().toArray();

      int[] found = search.best(query, direction, scoreShare, 50);

      assertThat(Arrays.stream(found).mapToDouble(score).sorted().toArray())
          .containsExactly(Arrays.copyOfRange(all, all.length - 50, all.length), within(1e-5));
    }
  }
}
