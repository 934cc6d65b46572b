package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Graph cut on random subsets of the films under random limits, against SCIP. */
class IntegerSolverTest {
  private static final Similarity EXP = Similarity.expDistance(0.2);

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("medley.cases", 24));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void setsAreNearTheBestAndSaySo(int seed) {
    Random random = new Random(31L * seed * seed + seed);
    List<CatalogItem> films =
        new ArrayList<>(Films.in(seed % 4 == 0 ? Films.THREE_GENRES : Films.ALL));
    // Without the films of one genre, limits are far harder to fill.
    films.removeIf(film -> seed % 3 == 1 && film.labels().size() < 2);
    Collections.shuffle(films, random);
    List<CatalogItem> subset =
        films.subList(0, Math.min(films.size(), 300 + random.nextInt(900))).stream()
            .map(film -> film.withCost(1 + random.nextInt(20)))
            .toList();
    Options options = options(random, seed);

    Solution solution = Selector.of(Catalog.of(subset)).options(options).select();

    Map<String, CatalogItem> byId = new HashMap<>();
    subset.forEach(film -> byId.put(film.id(), film));
    List<CatalogItem> ours = solution.ids().stream().map(byId::get).toList();
    double bound = boundFromTangent(subset, ours, options);
    assertThat(Formulas.graphCut(EXP, subset, ours)).isGreaterThan(0.995 * bound);
    assertThat(solution.value()).isGreaterThan(0.99 * solution.upperBound());
    assertThat(solution.upperBound()).isGreaterThan((1 - 1e-4) * bound);
  }

  private static Options options(Random random, int seed) {
    Options.Builder options =
        Options.builder()
            .objective(ObjectiveKind.GRAPH_CUT)
            .similarity(EXP)
            .seed(seed)
            .size(5 + random.nextInt(46))
            .limit("*", 1 + random.nextInt(8));
    for (String genre : List.of("Drama", "Comedy", "Adventure")) {
      options.limit(genre, 1 + random.nextInt(10));
    }
    if (seed % 5 == 2) {
      options.budget(20.0 + random.nextInt(100));
    }
    return seed % 5 == 3
        ? options.atLeast("Fantasy", 1).atLeast("Animation", 1).build()
        : options.build();
  }

  /** The objective is concave, so the best integer point of its tangent bounds it. */
  private static double boundFromTangent(
      List<CatalogItem> films, List<CatalogItem> at, Options options) {
    Loader.loadNativeLibraries();
    MPSolver solver = MPSolver.createSolver("SCIP");
    MPConstraint size = solver.makeConstraint(0, options.size());
    MPConstraint budget =
        solver.makeConstraint(0, options.budget() == null ? 1e9 : options.budget());
    Map<String, MPConstraint> genres = new HashMap<>();
    for (CatalogItem film : films) {
      MPVariable chosen = solver.makeBoolVar(film.id());
      List<CatalogItem> alone = List.of(film);
      solver
          .objective()
          .setCoefficient(
              chosen, Formulas.sum(EXP, alone, films) - 2 * Formulas.sum(EXP, alone, at));
      size.setCoefficient(chosen, 1);
      budget.setCoefficient(chosen, film.cost());
      for (String genre : film.labels()) {
        genres
            .computeIfAbsent(
                genre,
                g ->
                    solver.makeConstraint(
                        options.atLeast().getOrDefault(g, 0), options.limits().limitOf(g)))
            .setCoefficient(chosen, 1);
      }
    }
    solver.objective().setMaximization();
    assertThat(solver.solve()).isEqualTo(MPSolver.ResultStatus.OPTIMAL);
    double bound = solver.objective().value() + Formulas.sum(EXP, at, at);
    solver.delete();
    return bound;
  }
}
