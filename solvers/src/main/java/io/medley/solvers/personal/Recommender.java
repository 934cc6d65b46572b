package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Pins;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses users' sets from one snapshot, under one feed's options: it retrieves a few hundred
 * candidates, ranks them, and runs the {@link Selector} on them. Any number of threads may share
 * it.
 */
public final class Recommender {
  private static final int SHORTLIST = 200;
  private static final int SHORTLIST_FOR_EACH_PLACE = 4;

  /**
   * What all users' selections share.
   *
   * @param ruledOut the items that the feed's options exclude
   */
  private record Prepared(ItemIndex items, List<Retriever> retrievers, BitSet ruledOut) {}

  /** A query's candidates, and the relevance of any item that it allows. */
  private record Ranked(BitSet candidates, IntToDoubleFunction relevance, Query query) {}

  private final Snapshot snapshot;
  private final @Nullable Model model;
  private final Options options;
  private final FeedbackRules rules;
  private final Strategy strategy;

  // Made by the first selection, so that the thread that owns the catalogue does not wait.
  private @Nullable Prepared prepared;
  private @Nullable FallbackCandidates fallback;

  Recommender(
      Snapshot snapshot,
      @Nullable Model model,
      Options options,
      FeedbackRules rules,
      Strategy strategy) {
    this.snapshot = snapshot;
    this.model = model;
    this.options = options;
    this.rules = rules;
    this.strategy = strategy;
  }

  /**
   * The user's set. Nothing in the history is in it, not even a pin, until the rules let it return.
   * Controls that cannot be met become warnings, and the figures describe the user's candidates,
   * not the whole catalogue.
   *
   * @param previous the user's last set, for a stability rule
   */
  public Solution select(History history, List<String> previous) {
    return selectFor(profile(history, System.currentTimeMillis()), previous);
  }

  /** As {@link #select}, at the profile's moment. */
  @Internal
  public Solution selectFor(Profile profile, List<String> previous) {
    Ranked ranked = rank(profile, shortlistLength());
    BitSet candidates = ranked.candidates();
    BitSet excluded = ranked.query().excluded();
    boolean stable = options.minGain() > 0 || options.maxChanges() != null;
    Stream.concat(options.pins().stream(), stable ? previous.stream() : Stream.empty())
        .mapToInt(prepared().items()::find)
        .filter(item -> item >= 0 && !excluded.get(item))
        .forEach(candidates::set);
    Options asked = Pins.without(options, profile::blocks);
    Solution solution = solve(ranked, asked, previous);
    if (solution.shortfall() == null) {
      return solution;
    }
    int before = candidates.cardinality();
    fallback().addTo(candidates, ranked.relevance(), excluded);
    return candidates.cardinality() == before ? solution : solve(ranked, asked, previous);
  }

  /** The user's most relevant items, best first, with no regard to limits, pins or variety. */
  public List<String> top(History history, int count) {
    return topFor(profile(history, System.currentTimeMillis()), count).stream()
        .map(CatalogItem::id)
        .toList();
  }

  /** As {@link #top}, at the profile's moment, with each item's relevance as its score. */
  @Internal
  public List<CatalogItem> topFor(Profile profile, int count) {
    Ranked ranked = rank(profile, Math.max(count, shortlistLength()));
    Top best = new Top(Math.min(count, ranked.candidates().cardinality()), Shortlist.EXCLUDED);
    ranked.candidates().stream().forEach(i -> best.offer(i, ranked.relevance().applyAsDouble(i)));
    ItemIndex items = prepared().items();
    return Arrays.stream(best.drain())
        .mapToObj(item -> items.withScore(item, ranked.relevance().applyAsDouble(item)))
        .toList();
  }

  /** A history under the catalogue's rules, at a moment in milliseconds since 1970. */
  @Internal
  public Profile profile(History history, long now) {
    return Profile.of(history, rules, now);
  }

  /** How many candidates each retriever gives a selection. */
  @Internal
  public int shortlistLength() {
    return Math.max(SHORTLIST, SHORTLIST_FOR_EACH_PLACE * options.size());
  }

  /** Whether the snapshot has this item. */
  public boolean knows(String id) {
    return prepared().items().find(id) >= 0;
  }

  private Ranked rank(Profile profile, int count) {
    Prepared shared = prepared();
    Query query = Query.of(profile, shared.items(), shared.ruledOut());
    List<Evidence> evidence = shared.retrievers().stream().map(r -> r.retrieve(query)).toList();
    BitSet candidates = new BitSet(shared.items().size());
    evidence.forEach(source -> candidates.or(source.best(count)));
    return new Ranked(candidates, strategy.ranker().rank(query, evidence), query);
  }

  private Solution solve(Ranked ranked, Options asked, List<String> previous) {
    ItemIndex items = prepared().items();
    Catalog candidates = new Catalog();
    ranked.candidates().stream()
        .forEach(i -> candidates.put(items.withScore(i, ranked.relevance().applyAsDouble(i))));
    Options applied = asked;
    if (candidates.size() < Math.min(options.size(), items.size())) {
      // With one excluded item in sight, the shortfall blames exclusions and not a small catalogue.
      int other = ranked.candidates().nextClearBit(0);
      candidates.put(items.withScore(other, 0));
      applied = asked.toBuilder().exclude(items.entry(other).id()).build();
    }
    return Selector.of(candidates).options(applied).previous(previous).lenient().select();
  }

  private boolean allows(Entry entry) {
    return !options.exclusions().contains(entry.id())
        && (options.only().isEmpty()
            || options.pins().contains(entry.id())
            || !Collections.disjoint(options.only(), entry.labels().names()));
  }

  private synchronized Prepared prepared() {
    if (prepared == null) {
      ItemIndex items = new ItemIndex(snapshot, model, options.similarity());
      BitSet ruledOut = new BitSet();
      for (int item = 0; item < items.size(); item++) {
        ruledOut.set(item, !allows(items.entry(item)));
      }
      List<Retriever> retrievers = strategy.retrievers().stream().map(r -> r.apply(items)).toList();
      prepared = new Prepared(items, retrievers, ruledOut);
    }
    return prepared;
  }

  private synchronized FallbackCandidates fallback() {
    if (fallback == null) {
      fallback = new FallbackCandidates(prepared().items(), options);
    }
    return fallback;
  }
}
