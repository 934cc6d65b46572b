package io.medley.solvers.personal.rank;

import io.medley.solvers.Options;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.outcome.Appraisal;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.NewItems;
import io.medley.solvers.personal.retrieve.Query;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the items that one user's set gives a trial. With impressions, those are the ones whose
 * rates may be higher than is known. Without, they are new items. Either way, their labels and
 * content must suit the user.
 *
 * @param members the best candidates, best first, as many as the set has places
 */
record Exploration(Query query, Options options, int[] members, IntToDoubleFunction fit) {
  /** The sources that can judge an item without any feedback on it. */
  private static final Set<String> JUDGES = Set.of("labels", "content");

  /** Without impressions, a new item must fit this share as well as the member that fits best. */
  private static final double LEAST_FIT = 0.9;

  /** How well an item suits a user where neither labels nor content can tell. */
  private static final double UNKNOWN_SUITABILITY = 0.7;

  private static final int NEW_ITEMS_FOUND = 32;

  /** Null if neither the catalogue nor the user has impressions. */
  static @Nullable Appraisal appraisal(Query query, Options options) {
    Profile user = query.profile();
    ItemIndex items = query.items();
    return Appraisal.isNeeded(items.rates(), user.exposure())
        ? new Appraisal(
            items.rates(),
            user.exposure(),
            user.items().stream().filter(met -> met.weight() > 0).map(Profile.Met::id).toList(),
            items.numbers(),
            options,
            user.now())
        : null;
  }

  /** How well an item's labels and content fit the user. */
  static IntToDoubleFunction fit(Query query, Strategy strategy, List<Evidence> evidence) {
    List<Evidence> judges =
        IntStream.range(0, evidence.size())
            .filter(source -> JUDGES.contains(strategy.sources().get(source).name()))
            .mapToObj(evidence::get)
            .toList();
    return Ranker.SUM.rank(query, judges);
  }

  /** Without impressions nothing is learned from a skip, so the places are rounded down. */
  int[] ofNewItems(IntStream candidates) {
    int places = (int) (options.explore() * options.size() + 1e-9);
    Query narrowed = places == 0 || query.isCold() ? null : NewItems.only(query);
    double bar = narrowed == null ? 0 : LEAST_FIT * fit.applyAsDouble(bestFitting());
    if (narrowed == null || bar <= 0) {
      return new int[0];
    }
    long seed =
        options.tuning().seed()
            + query.profile().items().stream().mapToLong(met -> met.id().hashCode()).sum();
    IntStream drawn =
        others(IntStream.concat(candidates.filter(narrowed::allows), alike(narrowed)))
            .filter(item -> fit.applyAsDouble(item) >= bar)
            .boxed()
            .sorted(
                Comparator.comparingLong(
                    item -> Appraisal.draws(seed, query.items().entry(item)).nextLong()))
            .mapToInt(item -> item);
    // A new item that ranks high by itself needs the trial too, or variety would refuse it.
    return IntStream.concat(Arrays.stream(members).filter(narrowed::allows), drawn)
        .filter(item -> !isScoredLow(item))
        .limit(places)
        .toArray();
  }

  /** Takes the relevance that each item had before the appraisal. */
  int[] byRates(Appraisal appraisal, IntStream candidates, IntToDoubleFunction before) {
    ItemIndex items = query.items();
    Query narrowed = query.isCold() ? null : NewItems.unmet(query);
    IntStream further =
        IntStream.concat(
            items.numbers(items.rates().worthATrial()),
            narrowed == null ? IntStream.empty() : alike(narrowed));
    double best = fit.applyAsDouble(bestFitting());
    return appraisal.trials(
        members,
        others(IntStream.concat(candidates, further)),
        item -> {
          boolean unproven =
              appraisal.isUnproven(item, items.model().users(items.entry(item).id()));
          double suits =
              best > 0
                  ? Math.min(1, fit.applyAsDouble(item) / best)
                  : query.isCold() ? 1 : UNKNOWN_SUITABILITY;
          return Math.max(
              appraisal.suitability(item, before.applyAsDouble(item)), unproven ? suits : 0);
        });
  }

  /**
   * Whether the item came with a score below that of every other member. A score of 0 is none yet.
   */
  private boolean isScoredLow(int item) {
    double own = query.items().entry(item).ownScore();
    return own != 0
        && own
            < Arrays.stream(members)
                .filter(member -> member != item)
                .mapToDouble(member -> query.items().entry(member).ownScore())
                .filter(score -> score != 0 && !Double.isNaN(score))
                .min()
                .orElse(Double.NEGATIVE_INFINITY);
  }

  private IntStream others(IntStream items) {
    ItemIndex all = query.items();
    IntStream wanted =
        items.filter(item -> query.allows(item) && !all.model().isUnliked(all.entry(item).id()));
    BitSet others = Elements.setOf(wanted.toArray());
    Arrays.stream(members).forEach(others::clear);
    return others.stream();
  }

  private IntStream alike(Query narrowed) {
    return Arrays.stream(
        query.items().labels().bestMatches(narrowed, bestFitting(), NEW_ITEMS_FOUND));
  }

  private int bestFitting() {
    return members[Top.best(Arrays.stream(members).mapToDouble(fit).toArray())];
  }
}
