package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.RankBy;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Ids;
import io.medley.solvers.filter.ItemFilter;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Retrieves candidates from a list of scored items, which is all that a search's results need:
 * relevance comes before variety, so few sets reach far down the list. A shortlist holds the pins,
 * the best items and some probes from all over the rest. The order of the list plays no part.
 */
@Internal
public final class Shortlists {
  /**
   * A list with no more features than this, in all, is no more work than a shortlist of embeddings.
   */
  private static final long MOST_FEATURES_COMPARED = 25_000;

  private static final int FEWEST_BEST = 32;
  private static final int BEST_FOR_EACH_PLACE = 3;
  private static final int GROWTH = 4;
  private static final int PROBES = 16;

  /** A set with a greater share of probes would gain from a longer shortlist. */
  private static final double MOST_PROBES_TAKEN = 0.2;

  private final List<CatalogItem> items;
  private final Options options;
  private final double[] scores;
  private final BitSet allowed = new BitSet();
  private final BitSet pinned = new BitSet();

  private Shortlists(List<CatalogItem> items, double[] scores, Options options) {
    this.scores = scores;
    this.items = items;
    this.options = options;
    ItemFilter filter = options.filter();
    Instant now = Instant.now();
    boolean anyPins = !options.pins().isEmpty();
    allowed.set(0, items.size());
    for (int i = 0; i < items.size(); i++) {
      CatalogItem item = items.get(i);
      if (!passes(item, filter, now)) {
        allowed.clear(i);
      }
      if (anyPins && options.pins().contains(item.id()) && !expired(item, now)) {
        pinned.set(i);
      }
    }
  }

  private static boolean passes(CatalogItem item, ItemFilter filter, Instant now) {
    return !expired(item, now)
        && (filter.layers().isEmpty()
            ? item.available()
            : filter.allows(Entry.of(item), now.toEpochMilli()));
  }

  private static boolean expired(CatalogItem item, Instant now) {
    return item.expiresAt() != null && !item.expiresAt().isAfter(now);
  }

  /** Whether relevance leads under these options. Under others a set may want any item. */
  public static boolean suit(Options options) {
    return options.diversity() < 1
        && (options.objective() == ObjectiveKind.BALANCED
            || options.objective() == ObjectiveKind.LOG_DET);
  }

  /**
   * The set of the first shortlist that serves, trying longer and longer ones. One serves if its
   * set meets every control and does not lean on the probes.
   *
   * @param select chooses from some items, and turns what they cannot meet into warnings
   * @return null if the whole list must be chosen from
   */
  public static @Nullable Solution select(
      List<CatalogItem> items, Options options, Function<List<CatalogItem>, Solution> select) {

    long features = items.isEmpty() ? 0 : (long) items.size() * items.get(0).features().length;
    // A rule or another order may favour any item.
    if (!suit(options)
        || !options.rules().isEmpty()
        || options.rankByWithoutTaste() != RankBy.AUTO
        || features <= MOST_FEATURES_COMPARED) {
      return null;
    }
    double[] scores = new double[items.size()];
    for (int i = 0; i < scores.length; i++) {
      Double score = items.get(i).score();
      if (score == null) {
        return null;
      }
      scores[i] = score;
    }
    return new Shortlists(items, scores, options).select(select);
  }

  private @Nullable Solution select(Function<List<CatalogItem>, Solution> select) {
    for (int count = Math.max(FEWEST_BEST, BEST_FOR_EACH_PLACE * options.size());
        count + PROBES < allowed.cardinality();
        count *= GROWTH) {
      BitSet listed = highest(count, allowed, i -> scores[i]);
      listed.or(pinned);
      BitSet probes = probes(listed);
      listed.or(probes);
      Solution solution = select.apply(listed.stream().mapToObj(items::get).toList());
      List<String> ids = solution.ids();
      long taken = probes.stream().filter(probe -> ids.contains(items.get(probe).id())).count();
      if (solution.shortfall() == null
          && solution.warnings().isEmpty()
          && taken <= MOST_PROBES_TAKEN * options.size()) {
        return solution;
      }
    }
    return null;
  }

  /**
   * A sample of the other items, which shows how far apart the vectors lie, and the worst, which
   * keeps the scale of the scores.
   */
  private BitSet probes(BitSet listed) {
    BitSet rest = (BitSet) allowed.clone();
    rest.andNot(listed);
    // The factor scatters the hashes of ids that differ only at their ends.
    BitSet probes = highest(PROBES - 1, rest, i -> items.get(i).id().hashCode() * 0x9e3779b9);
    probes.or(highest(1, rest, i -> -scores[i]));
    return probes;
  }

  private BitSet highest(int count, BitSet among, IntToDoubleFunction weight) {
    Top best =
        new Top(
            count,
            Double.NEGATIVE_INFINITY,
            (one, other) -> Ids.compare(items.get(one).id(), items.get(other).id()));
    for (int i = 0; i < scores.length; i++) {
      double itsWeight = weight.applyAsDouble(i);
      if (itsWeight >= best.cutoff() && among.get(i)) {
        best.offer(i, itsWeight);
      }
    }
    return Elements.setOf(best.drain());
  }
}
