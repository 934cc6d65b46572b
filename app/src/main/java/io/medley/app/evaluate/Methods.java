package io.medley.app.evaluate;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.rank.Ranking;
import io.medley.solvers.personal.rank.Strategy;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** The methods that are compared. Those that choose among the same candidates share one ranking. */
final class Methods {
  private static final List<Double> DIAL = List.of(0.0, 0.25, 0.5, 0.75, 1.0);
  private static final List<Double> MMR_DIAL = List.of(0.1, 0.25, 0.4, 0.5, 0.7, 0.85, 1.0);
  private static final String MEDLEY = "Medley ";
  private static final String MMR = "MMR ";
  private static final String ALONE = "alone ";
  private static final String MOST_POPULAR = "most popular";

  private final Options options;
  private final Candidates items;
  private final List<String> popular;
  private final Recommender ranker;
  private final SortedMap<Double, Recommender> medley = new TreeMap<>();
  private final SortedSet<Double> mmrSteps;
  private final Map<String, Recommender> alone = new LinkedHashMap<>();

  /**
   * The strategy, MMR among its candidates, each of its sources alone, and the most popular items.
   *
   * @param popular the items by how many users met them in the training part, most first
   * @param curve whether to measure all along the diversity dial
   */
  Methods(
      LearnedCatalog catalog,
      Strategy strategy,
      Options options,
      List<String> popular,
      boolean curve) {
    this.options = options;
    this.popular = popular;
    items = Candidates.all(catalog.snapshot(), options.similarity());
    ranker = catalog.recommender(options, strategy);
    ranker.awaitIndex();
    boolean dialled =
        !Set.of(ObjectiveKind.GRAPH_CUT, ObjectiveKind.FACILITY_LOCATION)
            .contains(options.objective());
    for (double diversity : diversities(curve && dialled ? DIAL : List.of())) {
      Options dial = options.toBuilder().diversity(diversity).build();
      medley.put(diversity, catalog.recommender(dial, strategy));
    }
    mmrSteps = diversities(curve ? MMR_DIAL : List.of());
    // At diversity 0, MMR is the plain top N.
    mmrSteps.add(0.0);
    for (Strategy.Source source : strategy.sources()) {
      Strategy own = Strategy.of(source.name(), source.retriever());
      alone.put(source.name(), catalog.recommender(options, own));
    }
  }

  Candidates items() {
    return items;
  }

  /** One set from each method, by the method's name. */
  Map<String, List<String>> setsFor(Profile user) {
    int size = options.size();
    Map<String, List<String>> sets = new HashMap<>();
    Ranking ranking = ranker.rank(user);
    medley.forEach(
        (step, recommender) ->
            sets.put(MEDLEY + step, recommender.selectFrom(ranking, List.of()).ids()));
    Mmr among = new Mmr(ranking.top(ranker.shortlistLength()), items);
    mmrSteps.forEach(step -> sets.put(MMR + step, among.select(size, step)));
    alone.forEach(
        (name, recommender) ->
            sets.put(
                ALONE + name,
                recommender.rank(user, size).top(size).stream().map(CatalogItem::id).toList()));
    sets.put(MOST_POPULAR, popular.stream().filter(id -> !user.blocks(id)).limit(size).toList());
    return sets;
  }

  /** Arranges the scores, which go by the names that {@link #setsFor} gave. */
  Evaluation evaluation(Map<String, Scores> scores, int users) {
    Function<String, Scores> of = method -> Objects.requireNonNull(scores.get(method));
    SortedMap<Double, Scores> ownCurve = new TreeMap<>();
    medley.keySet().forEach(step -> ownCurve.put(step, of.apply(MEDLEY + step)));
    SortedMap<Double, Scores> mmrCurve = new TreeMap<>();
    mmrSteps.forEach(step -> mmrCurve.put(step, of.apply(MMR + step)));
    Map<String, Scores> sources = new LinkedHashMap<>();
    alone.keySet().forEach(name -> sources.put(name, of.apply(ALONE + name)));
    // A source that offered nothing to anybody does not apply to this catalogue.
    sources.values().removeIf(source -> source.coverage() == 0);
    return new Evaluation(
        options,
        users,
        items.size(),
        ownCurve,
        mmrCurve,
        of.apply(MMR + 0.0),
        sources,
        of.apply(MOST_POPULAR));
  }

  private SortedSet<Double> diversities(List<Double> others) {
    SortedSet<Double> all = new TreeSet<>(others);
    all.add(options.diversity());
    return all;
  }
}
