package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Pins;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.nearest.IndexKeeper;
import io.medley.solvers.objective.SharedAppraisal;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.rank.Ranking;
import io.medley.solvers.personal.rank.RequestPlan;
import io.medley.solvers.personal.rank.Retrieval;
import io.medley.solvers.personal.rank.SharedIndex;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.KeywordSearch;
import io.medley.solvers.personal.retrieve.SearchRetriever;
import io.medley.solvers.personal.select.SearchSelector;
import io.medley.solvers.personal.select.ShortlistSelector;
import io.medley.solvers.selection.Shortlists;
import io.medley.solvers.selection.UnmatchedOptions;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses users' sets and answers requests from one snapshot, under one feed's options: it
 * retrieves a few hundred candidates, ranks them, and runs the {@link Selector} on them. Any number
 * of threads may share it.
 */
public final class Recommender {
  private static final int SHORTLIST_FOR_EACH_PLACE = 4;

  private final SharedIndex index;
  private final Options options;
  private final ShortlistSelector selector;

  /** The items that the options keep out; found by the first selection. */
  private @Nullable BitSet ruledOut;

  Recommender(SharedIndex index, Options options) {
    this.index = index;
    this.options = options;
    selector = new ShortlistSelector(options);
  }

  /** A recommender under other options. It shares this one's index, so it is cheap to use once. */
  public Recommender with(Options others) {
    return new Recommender(index, others);
  }

  /**
   * The user's set. Nothing in the history is in it, not even a pin, until the rules let it return.
   * Controls that cannot be met become warnings, and the figures describe the user's candidates,
   * not the whole catalogue.
   *
   * @param previous the user's last set, for a stability rule
   */
  public Solution select(History history, List<String> previous) {
    return selectWithReasons(rank(profile(history, System.currentTimeMillis())), previous);
  }

  /**
   * The set that a request asks for. Ids that the catalogue lacks are named in its warnings.
   *
   * @throws io.medley.solvers.InvalidValueException if a query is not as long as the features
   */
  public Solution recommend(Request request) {
    return recommend(request, List.of());
  }

  /** As {@link #recommend(Request)}, with the last set for a stability rule. */
  public Solution recommend(Request request, List<String> previous) {
    if (request.isShared()) {
      return shared(request, previous);
    }
    int length =
        Math.max(shortlistLength(), request.candidates == null ? 0 : request.candidates.size());
    Profile user = request.sharedWork().profile(request.history, index.rules.under(options));
    try (KeywordSearch words = request.keywords == null ? null : request.keywords.open(numbers())) {
      SearchRetriever search =
          words == null ? null : new SearchRetriever(words, request.direction, length);
      RequestPlan plan = plan(request, search);
      Ranking ranking = plan.rank(user, ruledOut(user.now()), length);
      Solution solution =
          search == null
              ? selector.explain(selector.select(ranking, previous, request.shown), ranking)
              : new SearchSelector(options, ranking, search, previous, request.shown).select();
      return solution.warningOf(plan.warnings());
    }
  }

  /**
   * A small catalogue is chosen from whole, as for a shared feed. That takes many times as long as
   * a user's set in a large one, so there the candidates are retrieved, unless any item may matter.
   */
  private Solution shared(Request request, List<String> previous) {
    Instant now = Instant.now();
    if (items().size() > IndexKeeper.MOST_SCANNED && Shortlists.suit(options)) {
      long millis = now.toEpochMilli();
      Ranking ranking =
          plan(request, null)
              .rankShared(
                  new Profile(List.of(), millis, request.history.exposure()),
                  ruledOut(millis),
                  shortlistLength());
      Solution found = selector.select(ranking, previous, request.shown);
      ItemIndex items = ranking.query().items();
      // The index holds an item until it is removed, but a shared set never has an expired one.
      if (items.numbers(found.ids()).noneMatch(item -> items.entry(item).expiredAt(now))) {
        return SharedAppraisal.marked(found, id -> ranking.isOnTrial(items.find(id)), options)
            .fromShortlistOf(items.count());
      }
    }
    List<String> taken =
        request.taken().isEmpty()
            ? request.taken()
            : index.retrieval().items().numbers().withSiblings(request.taken());
    return Selector.of(items())
        .options(Pins.excluding(options, taken))
        .after(request.shown)
        .previous(previous)
        .at(now)
        .appraisedBy(index.contents.rates(), request.history.exposure())
        .lenient()
        .select();
  }

  /** The first two steps of {@link #select}: the user's candidates, retrieved and ranked. */
  @Internal
  public Ranking rank(Profile profile) {
    return rank(profile, shortlistLength());
  }

  /** As {@link #rank(Profile)}, with a shortlist of this length. */
  @Internal
  public Ranking rank(Profile profile, int length) {
    return plan(Request.EMPTY, null).rank(profile, ruledOut(profile.now()), length);
  }

  /** The same for a request that names candidates, at a moment in milliseconds since 1970. */
  @Internal
  public Ranking rank(Request request, long now) {
    return plan(request, null)
        .rank(profile(request.history, now), ruledOut(now), shortlistLength());
  }

  /** The last step of {@link #select}. */
  @Internal
  public Solution selectWithReasons(Ranking ranking, List<String> previous) {
    return selector.explain(selectFrom(ranking, previous), ranking);
  }

  /**
   * The last step of {@link #select}, without the reasons. The ranking may come from another
   * recommender of the same items, if its options rule out the same ones.
   */
  @Internal
  public Solution selectFrom(Ranking ranking, List<String> previous) {
    return selector.select(ranking, previous, List.of());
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
    return Profile.of(history, index.rules.under(options), now);
  }

  /** How many of the ranked candidates a selection chooses from. */
  @Internal
  public int shortlistLength() {
    return Math.max(Retrieval.SHORTLIST, SHORTLIST_FOR_EACH_PLACE * options.size());
  }

  /** Whether the snapshot has this item. */
  public boolean knows(String id) {
    return index.retrieval().items().find(id) >= 0;
  }

  /** The vector by which selections compare an item that it {@link #knows}. Not to be changed. */
  @Internal
  public float[] vectorOf(String id) {
    ItemIndex items = index.retrieval().items();
    return items.vectors().get(items.find(id));
  }

  /** The labels and ids that its options name in vain, found without a pass over the items. */
  @Internal
  public UnmatchedOptions unmatched() {
    ItemIndex items = index.retrieval().items();
    return new UnmatchedOptions(
        options, items.count(), items.labelGroups()::allLabels, this::knows);
  }

  /** The items as selections see them. */
  @Internal
  public Snapshot items() {
    return index.contents.described();
  }

  /** The items under the numbers by which they are retrieved. */
  @Internal
  public ItemNumbers numbers() {
    return index.retrieval().items().numbers();
  }

  /** Makes the index now, which the first selection would otherwise do. */
  @Internal
  public void prepare() {
    index.retrieval();
  }

  /**
   * Waits for the nearest-neighbour index of a catalogue of over 20,000 items with features. It is
   * built in the background after the first selection, and until then selections scan the items.
   */
  public void awaitIndex() {
    IndexKeeper keeper = index.contents.keeper();
    if (keeper != null) {
      keeper.await(index.contents.sent());
    }
  }

  /** The same recommender, but it always scans the items' features, to measure the index by. */
  @Internal
  public Recommender withoutIndex() {
    return new Recommender(index.scanning(), options);
  }

  private RequestPlan plan(Request request, @Nullable SearchRetriever search) {
    return new RequestPlan(
        request, options, index.rules.under(options).halfLife(), index.retrieval(), search);
  }

  private synchronized BitSet ruledOut(long now) {
    if (ruledOut == null || options.dependsOnTime()) {
      ruledOut = index.retrieval().items().ruledOutBy(options, now);
    }
    return ruledOut;
  }
}
