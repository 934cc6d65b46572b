package io.medley.app.evaluate;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Profile;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Strategy;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Medley's scores beside three plain methods, which heed no limits.
 *
 * @param medley by diversity: the one that was asked for, and perhaps others
 * @param mmr likewise, for maximal marginal relevance among the same candidates
 */
record Evaluation(
    Options options,
    int users,
    int items,
    SortedMap<Double, Scores> medley,
    SortedMap<Double, Scores> mmr,
    Scores topN,
    Scores mostPopular) {
  private static final List<Double> DIAL = List.of(0.0, 0.25, 0.5, 0.75, 1.0);
  private static final List<Double> MMR_DIAL = List.of(0.25, 0.4, 0.5, 0.6, 0.7, 0.85, 1.0);

  /**
   * Selects for every test user.
   *
   * @param popular the items by how many users they interest in the training part, most first
   * @param curve whether to measure all along the diversity dial
   */
  static Evaluation of(
      LearnedCatalog catalog,
      Strategy strategy,
      Options options,
      List<TestUser> users,
      List<String> popular,
      boolean curve) {
    Candidates items =
        Candidates.of(catalog.snapshot(), options.similarity(), Set.of(), Set.of(), Set.of());
    int size = options.size();
    Judge judge = new Judge(users, items, size);
    boolean dialled =
        Set.of(ObjectiveKind.BALANCED, ObjectiveKind.LOG_DET).contains(options.objective());
    SortedMap<Double, Scores> medley = new TreeMap<>();
    for (double diversity : diversities(options, curve && dialled ? DIAL : List.of())) {
      Options dial = options.toBuilder().diversity(diversity).build();
      Recommender recommender = catalog.recommender(dial, strategy);
      medley.put(diversity, judge.score(user -> recommender.selectFor(user, List.of()).ids()));
    }
    Recommender ranker = catalog.recommender(options, strategy);
    // At diversity 0, MMR is the plain top N.
    SortedSet<Double> steps = diversities(options, curve ? MMR_DIAL : List.of());
    steps.add(0.0);
    List<Scores> scores =
        judge.scoreEach(
            user -> {
              List<CatalogItem> candidates = ranker.topFor(user, ranker.shortlistLength());
              Mmr among = new Mmr(candidates, items);
              return steps.stream().map(step -> among.select(size, step)).toList();
            });
    SortedMap<Double, Scores> mmr = new TreeMap<>();
    steps.forEach(step -> mmr.put(step, scores.get(mmr.size())));
    Scores mostPopular = judge.score(user -> firstAllowed(popular, user, size));
    return new Evaluation(
        options, users.size(), items.size(), medley, mmr, scores.get(0), mostPopular);
  }

  /** The scores at the diversity that was asked for. */
  Scores asked(SortedMap<Double, Scores> byDiversity) {
    return Objects.requireNonNull(byDiversity.get(options.diversity()));
  }

  private static SortedSet<Double> diversities(Options options, List<Double> others) {
    SortedSet<Double> all = new TreeSet<>(others);
    all.add(options.diversity());
    return all;
  }

  private static List<String> firstAllowed(List<String> ids, Profile user, int count) {
    return ids.stream().filter(id -> !user.blocks(id)).limit(count).toList();
  }
}
