package io.medley.solvers.personal;

import io.medley.solvers.Because;
import io.medley.solvers.Internal;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.Pins;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses users' sets from one snapshot, under one feed's options: it retrieves a few hundred
 * candidates, ranks them, and runs the {@link Selector} on them. Any number of threads may share
 * it.
 */
public final class Recommender {
  private static final int SHORTLIST_FOR_EACH_PLACE = 4;

  /**
   * What all users' selections share.
   *
   * @param ruledOut the items that the feed's options exclude
   */
  private record Prepared(Retrieval retrieval, BitSet ruledOut) {
    ItemIndex items() {
      return retrieval.items();
    }
  }

  private final ItemIndex.Contents contents;
  private final Options options;
  private final FeedbackRules rules;
  private final Strategy strategy;

  // Made by the first selection, so that the thread that owns the catalogue does not wait.
  private @Nullable Prepared prepared;
  private @Nullable FallbackCandidates fallback;

  Recommender(
      ItemIndex.Contents contents, Options options, FeedbackRules rules, Strategy strategy) {
    this.contents = contents;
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
    Ranking ranking = rank(profile);
    Solution solution = selectFrom(ranking, previous);
    int[] chosen = solution.ids().stream().mapToInt(ranking.query().items()::find).toArray();
    Because[] reasons = ranking.because(chosen);
    for (int i = 0; i < reasons.length; i++) {
      reasons[i] = options.pins().contains(solution.picks().get(i).id()) ? Because.PIN : reasons[i];
    }
    return solution.explained(Arrays.asList(reasons));
  }

  /** The first two steps of {@link #selectFor}: the user's candidates, retrieved and ranked. */
  @Internal
  public Ranking rank(Profile profile) {
    return rank(profile, shortlistLength());
  }

  /** As {@link #rank(Profile)}, with a shortlist of this length. */
  @Internal
  public Ranking rank(Profile profile, int length) {
    Prepared shared = prepared();
    return new Ranking(
        shared.retrieval(), Query.of(profile, shared.items(), shared.ruledOut()), length);
  }

  /**
   * The last step of {@link #selectFor}, without the reasons. The ranking may come from another
   * recommender of the same items, if its options rule out the same ones.
   */
  @Internal
  public Solution selectFrom(Ranking ranking, List<String> previous) {
    BitSet candidates = ranking.shortlist();
    Query query = ranking.query();
    boolean stable = options.minGain() > 0 || options.maxChanges() != null;
    Stream.concat(options.pins().stream(), stable ? previous.stream() : Stream.empty())
        .mapToInt(query.items()::find)
        .filter(item -> item >= 0 && !query.excluded().get(item))
        .forEach(candidates::set);
    Options asked = Pins.without(options, query.profile()::blocks);
    Map<String, Double> labels =
        options.objective() == ObjectiveKind.LABEL_COVERAGE ? LabelShares.of(query) : Map.of();
    LabelShares.addBestOfEach(candidates, ranking, labels, options.size());
    Solution solution = solve(ranking, candidates, asked, labels, previous);
    if (solution.shortfall() == null) {
      return solution;
    }
    int before = candidates.cardinality();
    fallback(query.items()).addTo(candidates, ranking::relevance, query.excluded());
    return candidates.cardinality() == before
        ? solution
        : solve(ranking, candidates, asked, labels, previous);
  }

  /** The user's most relevant items, best first, with no regard to limits, pins or variety. */
  public List<String> top(History history, int count) {
    Profile profile = profile(history, System.currentTimeMillis());
    return rank(profile, Math.max(count, shortlistLength())).top(count).stream()
        .map(CatalogItem::id)
        .toList();
  }

  /** A history under the catalogue's rules, at a moment in milliseconds since 1970. */
  @Internal
  public Profile profile(History history, long now) {
    return Profile.of(history, rules, now);
  }

  /** How many of the ranked candidates a selection chooses from. */
  @Internal
  public int shortlistLength() {
    return Math.max(Retrieval.SHORTLIST, SHORTLIST_FOR_EACH_PLACE * options.size());
  }

  /** Whether the snapshot has this item. */
  public boolean knows(String id) {
    return prepared().items().find(id) >= 0;
  }

  private Solution solve(
      Ranking ranking,
      BitSet among,
      Options asked,
      Map<String, Double> labels,
      List<String> previous) {
    ItemIndex items = ranking.query().items();
    Catalog candidates = new Catalog();
    among.stream().forEach(item -> candidates.put(items.withScore(item, ranking.relevance(item))));
    Options applied = asked;
    if (candidates.size() < Math.min(options.size(), items.size())) {
      // With one excluded item in sight, the shortfall blames exclusions and not a small catalogue.
      int other = among.nextClearBit(0);
      candidates.put(items.withScore(other, 0));
      applied = asked.toBuilder().exclude(items.entry(other).id()).build();
    }
    return Selector.of(candidates)
        .options(applied)
        .forUser(labels)
        .previous(previous)
        .lenient()
        .select();
  }

  private boolean allows(Entry entry) {
    return !options.exclusions().contains(entry.id())
        && (options.only().isEmpty()
            || options.pins().contains(entry.id())
            || !Collections.disjoint(options.only(), entry.labels().names()));
  }

  private synchronized Prepared prepared() {
    if (prepared == null) {
      ItemIndex items = new ItemIndex(contents);
      BitSet ruledOut = new BitSet();
      for (int item = 0; item < items.size(); item++) {
        ruledOut.set(item, !allows(items.entry(item)));
      }
      prepared = new Prepared(Retrieval.of(strategy, items), ruledOut);
    }
    return prepared;
  }

  private synchronized FallbackCandidates fallback(ItemIndex items) {
    if (fallback == null) {
      fallback = new FallbackCandidates(items, options);
    }
    return fallback;
  }
}
