package io.medley.solvers.personal.rank;

import io.medley.solvers.Because;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.ItemFunction;
import io.medley.solvers.catalog.Results;
import io.medley.solvers.filter.LabelFilter;
import io.medley.solvers.objective.Boosts;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.outcome.Appraisal;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One query's candidates, retrieved and ranked. It is for one thread. */
@Internal
public final class Ranking {
  /** A source's usual score is its mean over about this many of the shortlist. */
  private static final int SAMPLE = 16;

  private static final int MOST_ITEMS_NAMED = 2;

  /** In a shorter shortlist, the minor sources would have no share. */
  private static final int SHORTEST = 50;

  /** What the relevance of an item that the user's dislikes repel is multiplied by. */
  private static final double REPELLED_SHARE = 1e-6;

  private final Retrieval retrieval;
  private final Strategy strategy;
  private final Query query;
  private final Options options;
  private final List<Evidence> evidence;
  private final IntToDoubleFunction score;
  private final double bestScore;
  private final IntPredicate repelled;

  /** The best candidates, best first. */
  private final int[] shortlist;

  private final ScoredCandidates scored;

  /** In rising order. */
  private final int[] candidates;

  /** Null unless there are impressions to go by. */
  private final @Nullable Appraisal appraisal;

  /** Of each candidate, what {@link #appraised} has given; NaN until it is asked. */
  private final double[] relevances;

  /** In rising order. */
  private int[] onTrial = {};

  private double relevanceOnTrial;

  public Ranking(Retrieval retrieval, Query query, Options options, int length) {
    this(retrieval, query, options, length, new SharedWork());
  }

  /** One that may take its candidates from an earlier row of a page. */
  Ranking(Retrieval retrieval, Query query, Options options, int length, SharedWork page) {
    this.options = options;
    this.retrieval = retrieval;
    this.query = query;
    strategy = retrieval.strategy();

    ItemFunction boost = options.boost();
    Results boosts =
        boost == null ? null : query.items().numbers().results(boost, query.profile().now());
    appraisal = strategy.learnsFromOutcomes() ? Exploration.appraisal(query, options) : null;
    // A boost brings in candidates that other rows lack.
    scored =
        boosts == null
            ? page.candidates(
                retrieval, query, options.size(), length, some -> retrieve(null, some))
            : retrieve(boosts, length);
    evidence = scored.evidence();
    candidates = scored.items();
    relevances = new double[candidates.length];
    Arrays.fill(relevances, Double.NaN);
    score = strategy.ranker().rank(query, evidence);
    repelled = strategy.ranker().repelled(query, evidence);
    bestScore = Arrays.stream(scored.scores()).max().orElse(0);
    if (appraisal != null) {
      appraisal.calibrate(
          Boosts.weakest(
              Arrays.stream(candidates).mapToDouble(this::ranked).toArray(), options.size()),
          query.items().numbers().overview().anyHasScore());
    }
    shortlist =
        leaders(
            boosts != null ? boosted(boosts) : appraisal != null ? relevances() : scored.scores(),
            length);
    if (strategy.learnsFromOutcomes()
        && options.explore() > 0
        && shortlist.length >= options.size()) {
      chooseTrials();
    }
  }

  private ScoredCandidates retrieve(@Nullable Results boosts, int length) {
    List<Evidence> known = retrieval.evidence(query);
    int[] gathered = new Gathering(retrieval, query, known, length).candidates(boosts);
    int[] items =
        appraisal == null
            ? gathered
            : Elements.merged(gathered, appraisal.offers(query::allows).distinct().toArray());
    return new ScoredCandidates(
        query, known, items, strategy.ranker().rankAll(query, known, items));
  }

  private void chooseTrials() {
    int[] members = Arrays.copyOf(shortlist, options.size());
    Exploration exploration =
        new Exploration(query, options, members, Exploration.fit(query, strategy, evidence));
    int[] trials =
        appraisal == null || query.items().rates().isEmpty()
            ? exploration.ofNewItems(Arrays.stream(candidates))
            : exploration.byRates(appraisal, Arrays.stream(candidates), this::ranked);
    onTrial = Arrays.stream(trials).filter(repelled.negate()).sorted().toArray();
    relevanceOnTrial = appraised(Appraisal.peerOfTrials(members));
  }

  private double[] relevances() {
    return Arrays.stream(candidates).mapToDouble(this::appraised).toArray();
  }

  /** The selection applies the boost itself, so here it only decides who is on the shortlist. */
  private double[] boosted(Results boosts) {
    return Boosts.applyTo(
        relevances(), Arrays.stream(candidates).mapToDouble(boosts::of).toArray(), options.size());
  }

  /** The candidates that are worth most, with one of each group. */
  private int[] leaders(double[] worth, int length) {
    ItemIndex items = query.items();
    boolean grouped = items.numbers().overview().anyGrouped();
    Top best =
        items.top(
            Math.min(grouped ? candidates.length : length, candidates.length),
            Double.NEGATIVE_INFINITY);
    for (int i = 0; i < candidates.length; i++) {
      best.offer(candidates[i], worth[i]);
    }
    return grouped
        ? Arrays.stream(items.firstOfEachGroup(best.drain())).limit(length).toArray()
        : best.drain();
  }

  /** The best candidates, best first, each with its relevance as its score. */
  public List<CatalogItem> top(int count) {
    CatalogItem[] top = new CatalogItem[Math.min(count, shortlist.length)];
    Arrays.setAll(top, i -> query.items().withScore(shortlist[i], appraised(shortlist[i])));
    return Arrays.asList(top);
  }

  /** The ids of the newest items that the user has met and the catalogue lacks. */
  public List<String> unknownItems(int most) {
    List<String> unknown = new ArrayList<>(0);
    for (int place = 0; place < query.met().length && unknown.size() < most; place++) {
      if (query.met()[place] < 0) {
        unknown.add(query.profile().items().get(place).id());
      }
    }
    return unknown;
  }

  public Query query() {
    return query;
  }

  /** Whether the relevances are likelihoods, which fall off steeply down the shortlist. */
  public boolean hasLikelihoods() {
    return !strategy.ranker().equals(Ranker.SUM) && !query.isCold();
  }

  /** The best candidates, at most this many, and the items on trial. */
  public int[] shortlist(int most) {
    return Elements.merged(Arrays.copyOf(shortlist, Math.min(most, shortlist.length)), onTrial);
  }

  /** The best items that pass a further filter, retrieved afresh. */
  public int[] bestOf(LabelFilter filter, int most) {
    return bestWithout(query.items().labelGroups().failing(filter), most);
  }

  /** The best items but for these, retrieved afresh. */
  public int[] bestWithout(BitSet unwanted, int most) {
    return new Ranking(retrieval, query.without(unwanted), options, Math.max(most, SHORTEST))
        .shortlist(most);
  }

  /** The relevance of any item that the query allows. */
  public double relevance(int item) {
    return isOnTrial(item) ? Math.max(relevanceOnTrial, appraised(item)) : appraised(item);
  }

  /** Whether the item is raised into the set, to learn what it is worth. */
  public boolean isOnTrial(int item) {
    return Arrays.binarySearch(onTrial, item) >= 0;
  }

  private double appraised(int item) {
    int place = Arrays.binarySearch(candidates, item);
    if (place >= 0 && Double.isNaN(relevances[place])) {
      relevances[place] = appraise(item);
    }
    return place >= 0 ? relevances[place] : appraise(item);
  }

  private double appraise(int item) {
    return appraisal == null
        ? ranked(item)
        : appraisal.relevance(item, ranked(item)) * (repelled.test(item) ? REPELLED_SHARE : 1);
  }

  /** What the ranker alone makes of an item. */
  private double ranked(int item) {
    double own = scored.scoreOf(item, score);
    return (repelled.test(item) ? REPELLED_SHARE : 1) * strategy.ranker().relevance(own, bestScore);
  }

  /** Whether only items that are linked to the request's subject may be chosen. */
  public boolean isOfLinkedItems() {
    return retrieval.linkedOnly();
  }

  /** Whether the query allows the item, and it has a link to the subject if it needs one. */
  public boolean admits(int item) {
    return query.allows(item) && retrieval.qualifies(evidence, item);
  }

  /**
   * For each item, the source that lifts it furthest above the other candidates, and is true of it.
   */
  public Because[] because(int[] chosen) {
    double[][] lifts = new double[chosen.length][evidence.size()];
    for (int source = 0; source < evidence.size(); source++) {
      IntToDoubleFunction part = strategy.ranker().rank(query, List.of(evidence.get(source)));
      double usual = usual(part);
      boolean aboutItems = evidence.get(source).isAboutItems();
      for (int i = 0; i < chosen.length; i++) {
        double own = part.applyAsDouble(chosen[i]);
        // Only a source that speaks for an item can be its reason.
        boolean speaks =
            own > 0 || (own > usual && !aboutItems) || evidence.get(source).links(chosen[i]);
        lifts[i][source] =
            evidence.get(source).decides(chosen[i])
                ? Double.MAX_VALUE
                : speaks ? own - usual : Double.NEGATIVE_INFINITY;
      }
    }
    Because[] reasons = new Because[chosen.length];
    Arrays.setAll(
        reasons,
        i ->
            isOnTrial(chosen[i])
                ? Because.EXPLORE
                : reason(chosen[i], Top.of(lifts[i], evidence.size())));
    return reasons;
  }

  /**
   * The first true one of these sources. One that cannot name an item gives way to one that can.
   */
  private Because reason(int item, int[] sources) {
    Because unnamed = null;
    for (int source : sources) {
      Evidence one = evidence.get(source);
      List<String> supporters = one.because(item);
      if (supporters != null) {
        List<String> items = named(supporters);
        Because because = new Because(strategy.sources().get(source).name(), items);
        if (!items.isEmpty() || (unnamed == null && !one.isAboutItems())) {
          return because;
        }
        unnamed = unnamed == null ? because : unnamed;
      }
    }
    return unnamed == null ? Because.VARIETY : unnamed;
  }

  /** The first few that the filters allow. The evidence may be a broader row's. */
  private List<String> named(List<String> supporters) {
    List<String> named = new ArrayList<>(MOST_ITEMS_NAMED);
    for (int i = 0; i < supporters.size() && named.size() < MOST_ITEMS_NAMED; i++) {
      if (!query.ruledOut().get(query.items().find(supporters.get(i)))) {
        named.add(supporters.get(i));
      }
    }
    return named;
  }

  private double usual(IntToDoubleFunction part) {
    double sum = 0;
    int count = 0;
    for (int i = shortlist.length - 1; i >= 0; i -= Math.max(1, shortlist.length / SAMPLE)) {
      sum += part.applyAsDouble(shortlist[i]);
      count++;
    }
    return sum / Math.max(1, count);
  }
}
