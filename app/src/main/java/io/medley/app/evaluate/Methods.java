package io.medley.app.evaluate;

import io.medley.app.evaluate.Evaluation.Group;
import io.medley.app.evaluate.Judge.Verdicts;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.model.ModelReport;
import io.medley.solvers.personal.rank.Ranking;
import io.medley.solvers.personal.rank.Strategy;
import io.medley.tables.Progress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;

/** The methods that are compared. Those that choose among the same candidates share one ranking. */
final class Methods {
  private static final List<Double> DIAL = List.of(0.0, 0.25, 0.5, 0.75, 1.0);
  private static final List<Double> MMR_DIAL = List.of(0.1, 0.25, 0.4, 0.5, 0.7, 0.85, 1.0);
  private static final String MEDLEY = "Medley ";
  private static final String MMR = "MMR ";
  private static final String ALONE = "alone ";
  private static final String MOST_POPULAR = "most popular";
  private static final String LATELY_POPULAR = "lately popular";

  private final Options options;
  private final Candidates items;
  private final PopularLists popular;
  private final Recommender ranker;
  private final SortedMap<Double, Recommender> medley = new TreeMap<>();
  private final SortedSet<Double> mmrSteps;
  private final Map<String, Recommender> alone = new LinkedHashMap<>();

  /**
   * The strategy, MMR among its candidates, each of its sources alone, and the popular lists.
   *
   * @param curve whether to measure all along the diversity dial
   */
  Methods(
      LearnedCatalog catalog,
      Strategy strategy,
      Options options,
      PopularLists popular,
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
    strategy.alone().forEach(own -> alone.put(own.name(), catalog.recommender(options, own)));
  }

  /** Measures the methods on these users, of whom some are not new. */
  Evaluation evaluate(List<TestUser> users, ModelReport model, Progress progress) {
    List<TestUser> known = users.stream().filter(user -> !user.isNew()).toList();
    Verdicts verdicts = new Judge(known, items, options.size()).judge(this::setsFor, progress);
    Map<String, Group> groups = new LinkedHashMap<>();
    List<TestUser> fresh = users.stream().filter(TestUser::isNew).toList();
    if (!fresh.isEmpty()) {
      Map<String, List<String>> sets = popularSets(fresh.get(0).profile());
      sets.put(MEDLEY + options.diversity(), ranker.recommend(Request.EMPTY).ids());
      addGroup(
          "new",
          new Judge(fresh, items, options.size()).judge(user -> sets, progress),
          0,
          0,
          groups);
    }
    int[] lengths =
        known.stream().mapToInt(user -> user.profile().items().size()).sorted().toArray();
    int median = lengths[(lengths.length - 1) / 2];
    addGroup("light", verdicts, 1, median, groups);
    addGroup("heavy", verdicts, median + 1, lengths[lengths.length - 1], groups);
    return evaluation(method -> verdicts.of(method, user -> true), known.size(), groups, model);
  }

  /** Adds the users whose histories have from so many items to so many, if there are any. */
  private void addGroup(
      String name, Verdicts verdicts, int fewest, int most, Map<String, Group> groups) {
    Predicate<TestUser> group =
        user -> user.profile().items().size() >= fewest && user.profile().items().size() <= most;
    if (verdicts.count(group) > 0) {
      Scores own = verdicts.of(MEDLEY + options.diversity(), group);
      groups.put(
          name,
          new Group(
              verdicts.count(group),
              most,
              own.ndcg(),
              own.ndcgMargin(),
              verdicts.of(LATELY_POPULAR, group).ndcg(),
              verdicts.of(MOST_POPULAR, group).ndcg()));
    }
  }

  /** One set from each method, by the method's name. */
  private Map<String, List<String>> setsFor(Profile user) {
    int size = options.size();
    Map<String, List<String>> sets = popularSets(user);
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
    return sets;
  }

  private Map<String, List<String>> popularSets(Profile user) {
    Map<String, List<String>> sets = new HashMap<>();
    Map.of(MOST_POPULAR, popular.ever(), LATELY_POPULAR, popular.lately())
        .forEach(
            (name, list) ->
                sets.put(
                    name,
                    list.stream().filter(id -> !user.blocks(id)).limit(options.size()).toList()));
    return sets;
  }

  /** Arranges the scores, which go by the names that {@link #setsFor} gave. */
  private Evaluation evaluation(
      Function<String, Scores> of, int users, Map<String, Group> groups, ModelReport model) {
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
        of.apply(MOST_POPULAR),
        of.apply(LATELY_POPULAR),
        groups,
        model);
  }

  private SortedSet<Double> diversities(List<Double> others) {
    SortedSet<Double> all = new TreeSet<>(others);
    all.add(options.diversity());
    return all;
  }
}
