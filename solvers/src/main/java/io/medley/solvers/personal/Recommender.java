package io.medley.solvers.personal;

import io.medley.solvers.Options;
import io.medley.solvers.Pins;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses users' sets from one snapshot, under one feed's options: it ranks every item by the
 * user's taste, and runs the {@link Selector} on the best. Any number of threads may share it.
 */
public final class Recommender {
  private static final int SHORTLIST = 200;
  private static final int SHORTLIST_FOR_EACH_PLACE = 4;

  private final Snapshot snapshot;
  private final @Nullable Model model;
  private final Options options;

  // Made by the first selection, so that the thread that owns the catalogue does not wait.
  private @Nullable Ranking ranking;
  private @Nullable Reserves reserves;

  Recommender(Snapshot snapshot, @Nullable Model model, Options options) {
    this.snapshot = snapshot;
    this.model = model;
    this.options = options;
  }

  /**
   * The user's set. Nothing in the history is in it, not even a pin. Controls that cannot be met
   * become warnings, and the figures describe the user's candidates, not the whole catalogue.
   *
   * @param previous the user's last set, for a stability rule
   */
  public Solution select(History history, List<String> previous) {
    double[] relevance = ranking().relevance(history);
    int length = Math.max(SHORTLIST, SHORTLIST_FOR_EACH_PLACE * options.size());
    BitSet shortlist = Highest.of(relevance, length);
    boolean stable = options.minGain() > 0 || options.maxChanges() != null;
    Stream.concat(options.pins().stream(), stable ? previous.stream() : Stream.empty())
        .mapToInt(ranking()::find)
        .filter(item -> item >= 0 && relevance[item] != Ranking.NEVER)
        .forEach(shortlist::set);
    Options asked = Pins.without(options, history::holds);
    Solution solution = solve(shortlist, relevance, asked, previous);
    if (solution.shortfall() == null) {
      return solution;
    }
    int before = shortlist.cardinality();
    reserves().addTo(shortlist, relevance);
    return shortlist.cardinality() == before
        ? solution
        : solve(shortlist, relevance, asked, previous);
  }

  /** The user's most relevant items, best first, with no regard to limits, pins or variety. */
  public List<String> top(History history, int count) {
    Ranking items = ranking();
    return Arrays.stream(Top.of(items.relevance(history), count))
        .mapToObj(item -> items.entry(item).id())
        .toList();
  }

  /** Whether the snapshot has this item. */
  public boolean knows(String id) {
    return ranking().find(id) >= 0;
  }

  private Solution solve(
      BitSet shortlist, double[] relevance, Options asked, List<String> previous) {
    Ranking items = ranking();
    Catalog candidates = new Catalog();
    shortlist.stream().forEach(item -> candidates.put(items.scored(item, relevance[item])));
    Options rules = asked;
    if (candidates.size() < Math.min(options.size(), items.size())) {
      // With one excluded item in sight, the shortfall blames exclusions and not a small catalogue.
      int other = shortlist.nextClearBit(0);
      candidates.put(items.scored(other, 0));
      rules = asked.toBuilder().exclude(items.entry(other).id()).build();
    }
    return Selector.of(candidates).options(rules).previous(previous).lenient().select();
  }

  private synchronized Ranking ranking() {
    if (ranking == null) {
      ranking = new Ranking(snapshot, model, options);
    }
    return ranking;
  }

  private synchronized Reserves reserves() {
    if (reserves == null) {
      reserves = new Reserves(ranking(), options);
    }
    return reserves;
  }
}
