package io.medley.solvers;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.objective.Top;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Makes the results of your own search or model varied, with no catalogue to fill and keep.
 *
 * <pre>{@code
 * Solution page = Reranker.rerank(results, Options.builder().size(10).limit("*", 3).build());
 * }</pre>
 *
 * <p>Variety may cost only a little relevance here, as in a personal set, so few sets reach far
 * down the list. It first chooses among the best few, beside some probes from all over the rest. If
 * the set is not full, or leans on the probes, it tries again with four times as many.
 */
public final class Reranker {
  private static final int FEWEST_BEST = 48;
  private static final int BEST_FOR_EACH_PLACE = 4;
  private static final int PROBES = 16;

  /** A set with a greater share of probes would gain from a longer shortlist. */
  private static final double MOST_PROBES_TAKEN = 0.2;

  private final List<CatalogItem> items;
  private final Options options;

  /** By item; negative infinity for one that the options rule out. */
  private final double[] scores;

  private final BitSet pinned = new BitSet();

  private Reranker(List<CatalogItem> items, Options options) {
    this.items = items;
    this.options = options;
    scores = new double[items.size()];

    Set<String> pins = options.pins();
    long now = System.currentTimeMillis();
    for (int i = 0; i < scores.length; i++) {
      CatalogItem item = items.get(i);
      boolean allowed = options.filter().allows(Entry.of(item), now);
      scores[i] = allowed ? Objects.requireNonNull(item.score()) : Double.NEGATIVE_INFINITY;
      if (pins.contains(item.id())) {
        pinned.set(i);
      }
    }
  }

  /**
   * Chooses a set from these items. Controls that they cannot meet become warnings. Unless the
   * solution is {@linkplain Solution#exact exact}, its figures describe a shortlist.
   *
   * @param items each with a score, on any scale, and all with the same number of features
   * @throws InvalidValueException if they are not, or if an id comes twice
   */
  public static Solution rerank(List<CatalogItem> items, Options options) {
    List<CatalogItem> copy = List.copyOf(items);
    check(copy);
    return new Reranker(copy, options).select();
  }

  private Solution select() {
    // The other objectives care for more than relevance, and may want any item, as a rule may.
    boolean byRelevance =
        options.rules().isEmpty()
            && (options.objective() == ObjectiveKind.BALANCED
                || options.objective() == ObjectiveKind.LOG_DET);
    int[] allowed = allowed();
    for (int best = Math.max(FEWEST_BEST, BEST_FOR_EACH_PLACE * options.size());
        byRelevance && best + PROBES < allowed.length;
        best *= 4) {
      BitSet leaders = (BitSet) pinned.clone();
      Arrays.stream(Top.of(scores, best)).forEach(leaders::set);
      List<CatalogItem> shortlist = new ArrayList<>();
      leaders.stream().forEach(i -> shortlist.add(items.get(i)));
      List<CatalogItem> probes = probes(allowed, leaders);
      shortlist.addAll(probes);
      if (options.budget() != null && shortlist.stream().noneMatch(item -> item.cost() > 0)) {
        continue;
      }
      Solution solution = selectFrom(shortlist);
      List<String> ids = solution.ids();
      long taken = probes.stream().filter(probe -> ids.contains(probe.id())).count();
      if (solution.shortfall() == null && taken <= MOST_PROBES_TAKEN * options.size()) {
        return solution.fromShortlistOf(items.size());
      }
    }
    return selectFrom(items);
  }

  private int[] allowed() {
    int[] allowed = new int[scores.length];
    int count = 0;
    for (int i = 0; i < scores.length; i++) {
      allowed[count] = i;
      count += scores[i] > Double.NEGATIVE_INFINITY ? 1 : 0;
    }
    return Arrays.copyOf(allowed, count);
  }

  /**
   * Items at even steps through the list, which show how far apart its vectors lie, and the worst,
   * which keeps the scale of the scores.
   */
  private List<CatalogItem> probes(int[] allowed, BitSet leaders) {
    BitSet probes = new BitSet();
    int worst = allowed[0];
    for (int i : allowed) {
      worst = scores[i] <= scores[worst] ? i : worst;
    }
    probes.set(worst);
    int[] rest = Arrays.stream(allowed).filter(i -> !leaders.get(i)).toArray();
    for (int step = 1; step < PROBES && rest.length > 0; step++) {
      probes.set(rest[(int) ((long) step * rest.length / PROBES)]);
    }
    probes.andNot(leaders);
    return probes.stream().mapToObj(items::get).toList();
  }

  private Solution selectFrom(List<CatalogItem> some) {
    return Selector.of(Catalog.of(some))
        .options(options)
        .forUser(Map.of(), false)
        .lenient()
        .select();
  }

  private static void check(List<CatalogItem> items) {
    Set<String> ids = new HashSet<>(2 * items.size());
    for (CatalogItem item : items) {
      int dimension = items.get(0).features().length;
      if (item.score() == null) {
        throw InvalidValueException.missing("score", "item '" + item.id() + "' has no score");
      } else if (item.features().length != dimension) {
        throw conflict(
            "features",
            "item '%s' has %s features, but the first has %s"
                .formatted(item.id(), item.features().length, dimension));
      } else if (!ids.add(item.id())) {
        throw conflict("id", "the id '" + item.id() + "' comes twice");
      }
    }
  }

  private static InvalidValueException conflict(String field, String message) {
    return new InvalidValueException(field, InvalidValueException.Kind.CONFLICT, message);
  }
}
