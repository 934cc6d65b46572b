package io.medley.solvers.personal.select;

import io.medley.solvers.Because;
import io.medley.solvers.ConflictException;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Pins;
import io.medley.solvers.RankBy;
import io.medley.solvers.Solution;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.rank.Ranking;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.KeywordSearch;
import io.medley.solvers.personal.retrieve.SearchRetriever;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The last step of a search. It chooses as for any request, but the items that the text names come
 * first, however alike they are, and the answer says what matched and what was held back.
 *
 * @param previous the last set, for a stability rule
 * @param shown the items of earlier pages
 */
@Internal
public record SearchSelector(
    Options options,
    Ranking ranking,
    SearchRetriever search,
    List<String> previous,
    List<String> shown) {
  private static final int MOST_LEADERS = 5;

  /** The set, with its reasons. */
  public Solution select() {
    Options withoutWeak = ranking.isOfLinkedItems() ? withoutWeakMatches() : options;
    return new SearchSelector(withoutWeak, ranking, search, previous, shown).choose();
  }

  private Options withoutWeakMatches() {
    BitSet weak = Elements.setOf(search.putOffTheWeak(items(), options.size()));
    weak.and(Elements.setOf(ranking.shortlist(Integer.MAX_VALUE)));
    items().numbers(options.pins()).forEach(weak::clear);
    return Pins.excluding(
        options, weak.stream().mapToObj(item -> items().entry(item).id()).toList());
  }

  private Solution choose() {
    Solution chosen = selectorUnder(options).explain(ledBy(leaders()), ranking);
    return withHeldBack(chosen.explained(chosen.picks().stream().map(this::reason).toList()))
        .warningOf(search.warnings());
  }

  /**
   * The ids that should come first, in order. Only an exact match outweighs a boost or a rankBy.
   */
  private List<String> leaders() {
    double least =
        options.boost() == null && options.rankBy() == RankBy.AUTO
            ? KeywordSearch.LEADS
            : KeywordSearch.EXACT;
    Comparator<Integer> bestFirst =
        Comparator.<Integer>comparingDouble(item -> -search.lead(item))
            .thenComparingDouble(item -> -ranking.relevance(item))
            .thenComparing(items()::compare);
    int[] named =
        Arrays.stream(search.matches())
            .filter(item -> search.lead(item) >= least)
            .boxed()
            .sorted(bestFirst)
            .mapToInt(item -> item)
            .toArray();
    return Arrays.stream(items().firstOfEachGroup(named))
        .mapToObj(item -> items().entry(item).id())
        .filter(id -> !options.places().containsKey(id))
        .limit(Math.min(MOST_LEADERS, options.size()))
        .toList();
  }

  /** A set that starts with as many of these as the controls allow. */
  private Solution ledBy(List<String> leaders) {
    Solution free = selectUnder(options);
    for (int count = leaders.size(); count > 0; count--) {
      List<String> first = leaders.subList(0, count);
      if (free.ids().stream().limit(count).toList().equals(first)) {
        break;
      }
      Options placed = placing(first);
      if (placed == null) {
        continue;
      }
      Solution led = selectUnder(placed);
      boolean asFull = free.shortfall() != null || led.shortfall() == null;
      if (asFull && led.ids().containsAll(first) && free.warnings().containsAll(led.warnings())) {
        return led;
      }
    }
    return free;
  }

  /** The options, with these items in the first places that are free; null if they cannot be. */
  private @Nullable Options placing(List<String> ids) {
    Options.Builder placed = options.toBuilder();
    int place = 1;
    for (String id : ids) {
      while (options.places().containsValue(place)) {
        place++;
      }
      if (place <= options.size()) {
        placed.place(id, place++);
      }
    }
    try {
      return placed.build();
    } catch (ConflictException withThePinsOrTheSpacing) {
      return null;
    }
  }

  private Solution selectUnder(Options asked) {
    return selectorUnder(asked).select(ranking, previous, shown);
  }

  private ShortlistSelector selectorUnder(Options asked) {
    boolean none = search.matches().length == 0 && shown.isEmpty();
    return new ShortlistSelector(asked, (none ? "nothing" : "nothing else") + " matches the query");
  }

  private Because reason(Solution.Pick pick) {
    Because because = Objects.requireNonNull(pick.because());
    return new Because(
        because.source(), because.items(), search.whatMatched(items().find(pick.id())));
  }

  /** Adds to the shortfall of a short set how many matches are left, a group counting as one. */
  private Solution withHeldBack(Solution solution) {
    if (solution.picks().size() >= options.size()) {
      return solution;
    }
    BitSet left = Elements.setOf(search.matches());
    left.andNot(items().withSiblings(Elements.setOf(items().numbers(solution.ids()).toArray())));
    int count = items().firstOfEachGroup(Elements.of(left)).length;
    return count == 0
        ? solution
        : solution.withShortfall(
            "%s; %s%s more %s held back"
                .formatted(
                    solution.shortfall(),
                    search.foundAll() ? "" : "at least ",
                    count,
                    count == 1 ? "match is" : "matches are"));
  }

  private ItemIndex items() {
    return ranking.query().items();
  }
}
