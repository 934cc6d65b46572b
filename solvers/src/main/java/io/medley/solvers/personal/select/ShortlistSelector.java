package io.medley.solvers.personal.select;

import io.medley.solvers.Because;
import io.medley.solvers.Internal;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.Pins;
import io.medley.solvers.RankBy;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.filter.LabelFilter;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.rank.Ranking;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The last step of a recommendation: it runs the {@link Selector} on a ranking's best candidates,
 * and on further ones if those cannot fill the set. All its rankings are of one snapshot.
 */
@Internal
public final class ShortlistSelector {
  /** Where few candidates will do at first, there are so many, and so many for each place. */
  private static final int FEW = 48;

  private static final int FEW_FOR_EACH_PLACE = 4;

  /** The same for each further retrieval. */
  private static final int FURTHER = 100;

  private static final int FURTHER_FOR_EACH_PLACE = 10;

  private static final double MOST_DIVERSITY_FOR_FEWER = 0.5;
  private static final int MOST_FURTHER_RETRIEVALS = 8;

  private final Options options;
  private final String noneIsLinked;
  private @Nullable FallbackCandidates fallback;

  public ShortlistSelector(Options options) {
    this(options, "no other item is related to the request");
  }

  /** With other words for a shortfall of items that are linked to the request's subject. */
  ShortlistSelector(Options options, String noneIsLinked) {
    this.noneIsLinked = noneIsLinked;
    this.options = options;
  }

  /**
   * Chooses the set.
   *
   * @param previous the last set, for a stability rule
   * @param shown the items of earlier pages, which the ranking's query leaves out
   */
  public Solution select(Ranking ranking, List<String> previous, List<String> shown) {
    GrowingShortlist candidates = new GrowingShortlist();
    candidates.add(ranking.shortlist(firstCandidates(ranking)));
    Query query = ranking.query();

    candidates.add(
        IntStream.concat(
                query.items().numbers(options.pins()).filter(query::allows),
                query
                    .items()
                    .numbers(options.isStable() ? previous : List.of())
                    .filter(ranking::admits))
            .toArray());
    Map<String, Double> labels =
        options.objective() == ObjectiveKind.LABEL_COVERAGE ? LabelShares.of(query) : Map.of();
    LabelShares.addBestOfEach(candidates, ranking, labels, options.size());
    List<String> recent =
        shown.subList(Math.max(0, shown.size() - Selector.SHOWN_ITEMS_COMPARED), shown.size());
    boolean learned = !ranking.query().items().hasContent();
    Supplier<Solution> selection =
        () ->
            selector(ranking, candidates, recent)
                .forUser(labels, learned)
                .previous(previous)
                .select();
    Solution solution = selection.get();
    if (solution.shortfall() != null && candidates.add(ranking.shortlist(Integer.MAX_VALUE))) {
      solution = selection.get();
    }
    ItemIndex items = query.items();
    if (solution.shortfall() != null && candidates.items().length == query.allowed().count()) {
      return solution;
    }
    Set<LabelFilter> tried = new HashSet<>();
    while (solution.shortfall() != null
        && items.isLarge()
        && tried.size() < MOST_FURTHER_RETRIEVALS) {
      LabelFilter filter = whatWouldHelp(solution);
      if (!tried.add(filter)) {
        break;
      }
      BitSet unwanted = items.withSiblings(Elements.setOf(items.numbers(solution.ids()).toArray()));
      unwanted.or(items.labelGroups().failing(filter));
      candidates.add(
          ranking.bestWithout(
              unwanted, Math.max(FURTHER, FURTHER_FOR_EACH_PLACE * options.size())));
      solution = selection.get();
    }
    if (solution.shortfall() == null || (items.isLarge() && ranking.isOfLinkedItems())) {
      return solution;
    }

    // To rank every item of a large catalogue would take seconds, so there the scores stand in.
    IntToDoubleFunction worth =
        items.isLarge() ? item -> items.normalizedScores()[item] : ranking::relevance;
    BitSet further = new BitSet(items.size());
    fallback(items).addTo(further, worth, ranking::admits);
    return candidates.add(Elements.of(further)) ? selection.get() : solution;
  }

  /** Items with a label that is short of its floor, or else those without one that is full. */
  private static LabelFilter whatWouldHelp(Solution solution) {
    Set<String> lacking = new HashSet<>();
    Set<String> full = new HashSet<>();
    for (Solution.LimitUse use : solution.limitUse()) {
      if (use.atLeast() != null && use.used() < use.atLeast()) {
        lacking.add(use.label());
      } else if (use.limit() != null && use.used() >= use.limit()) {
        full.add(use.label());
      }
    }
    return lacking.isEmpty() ? LabelFilter.noneOf(full) : LabelFilter.anyOf(lacking);
  }

  /**
   * A set that leans to relevance hardly ever takes from far down a shortlist, if that is in an
   * order of its own or of likelihoods. Tight limits get all of it, and so do supplied features,
   * whose best may be copies.
   */
  private int firstCandidates(Ranking ranking) {
    boolean leansToRelevance =
        options.objective() == ObjectiveKind.BALANCED
            && options.diversity() <= MOST_DIVERSITY_FOR_FEWER
            && options.limits().asMap().values().stream()
                .allMatch(most -> 3L * most >= options.size());
    boolean fallsOff =
        options.rankBy().isAnOrder()
            || (ranking.hasLikelihoods() && !ranking.query().items().hasContent());
    return leansToRelevance && fallsOff
        ? Math.max(FEW, FEW_FOR_EACH_PLACE * options.size())
        : Integer.MAX_VALUE;
  }

  /** The same solution, with the reason for each member. */
  public Solution explain(Solution solution, Ranking ranking) {
    int[] chosen = solution.ids().stream().mapToInt(ranking.query().items()::find).toArray();
    Because[] reasons = ranking.because(chosen);
    for (int i = 0; i < reasons.length; i++) {
      reasons[i] = options.pins().contains(solution.picks().get(i).id()) ? Because.PIN : reasons[i];
    }
    return solution.explained(Arrays.asList(reasons));
  }

  private Selector selector(Ranking ranking, GrowingShortlist among, List<String> shown) {
    Query query = ranking.query();
    ItemIndex items = query.items();
    // The selector keeps such a pin out too, and says why.
    IntStream barredPins = items.numbers(options.pins()).filter(query.ruledOut()::get);
    int[] inSight =
        Elements.merged(
            among.items(), IntStream.concat(items.numbers(shown), barredPins).toArray());
    Options asked = Pins.without(options, query::passesOver);
    // What is learned of an item on trial is a guess at the average, which variety would refuse.
    boolean guessed = !items.hasContent() && options.maxSimilarity() == null;
    Snapshot candidates =
        items.excerpt(
            inSight,
            item -> among.contains(item) ? ranking.relevance(item) : 0,
            item -> guessed && ranking.isOnTrial(item));
    return Selector.of(candidates)
        .options(asked)
        .after(shown)
        .retrieved()
        .appraisedBy(items.rates(), query.profile().exposure())
        .outOfCandidatesBecause(whyNoMore(ranking))
        .lenient();
  }

  /** Why a set that holds every candidate is still short; null if the catalogue has no more. */
  private @Nullable String whyNoMore(Ranking ranking) {
    Query query = ranking.query();
    if (ranking.isOfLinkedItems()) {
      return noneIsLinked;
    } else if (options.rankBy() == RankBy.HISTORY
        || (options.rankBy().relatesItems() && query.isCold())) {
      return options.rankBy().lack();
    } else if (!query.excluded().equals(query.ruledOut())) {
      return "the others have been met, shown or left out of the request";
    }
    return query.excluded().intersects(query.items().live()) ? "no more are candidates" : null;
  }

  private synchronized FallbackCandidates fallback(ItemIndex items) {
    if (fallback == null) {
      fallback = new FallbackCandidates(items, options);
    }
    return fallback;
  }
}
