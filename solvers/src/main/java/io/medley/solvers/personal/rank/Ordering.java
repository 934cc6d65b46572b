package io.medley.solvers.personal.rank;

import io.medley.solvers.RankBy;
import io.medley.solvers.catalog.Results;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.feedback.Profile.Met;
import io.medley.solvers.personal.rank.Strategy.Source;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.rule.SharedOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks one request's candidates by one key alone, as {@code rankBy} asks. It is for one thread.
 */
final class Ordering implements Ranker {
  /** Stands for a key that is not known, since a score must be finite. */
  private static final double UNKNOWN = -Double.MAX_VALUE / 1_000;

  /** Gives the best items that a query allows. */
  private interface Leaders {
    int[] of(Query query, int count);
  }

  private final RankBy by;
  private final IntToDoubleFunction key;
  private final Leaders leaders;
  private final boolean byPlace;

  /** The first candidates decide it, for those of further retrievals too. */
  private @Nullable DoubleUnaryOperator relevance;

  private Ordering(RankBy by, IntToDoubleFunction key, Leaders leaders, boolean byPlace) {
    this.by = by;
    this.key = key;
    this.leaders = leaders;
    this.byPlace = byPlace;
  }

  static Ordering of(SharedOrder order, Query query) {
    Results keys = query.items().numbers().results(order, query.profile().now());
    return new Ordering(
        order.by(), keys::of, (narrower, count) -> narrower.best(keys, count), order.goesByPlace());
  }

  /**
   * The user's own items that they liked. Each time that they met one counts, and fades.
   *
   * @param halfLife null for half of the time that the history spans
   */
  static Ordering ofHistory(Query user, @Nullable Duration halfLife) {
    List<Met> history = user.profile().items();
    long first = history.stream().flatMapToLong(Ordering::times).min().orElse(0);
    long last = user.profile().lastActive();
    double millis =
        halfLife == null ? Math.max(1, (last - (double) first) / 2) : (double) halfLife.toMillis();
    Map<Integer, Double> keys = new HashMap<>();
    for (int place = 0; place < history.size(); place++) {
      Met met = history.get(place);
      if (met.weight() > 0 && user.met()[place] >= 0) {
        keys.put(user.met()[place], keyOf(met, last, StrictMath.log(2) / millis));
      }
    }
    return new Ordering(
        RankBy.HISTORY,
        item -> keys.getOrDefault(item, Double.NEGATIVE_INFINITY),
        (query, count) -> {
          Top best = query.items().top(count, Double.NEGATIVE_INFINITY);
          keys.keySet().stream()
              .filter(query::allows)
              .forEach(item -> best.offer(item, keys.getOrDefault(item, 0.0)));
          return best.drain();
        },
        true);
  }

  /** The source that offers the best items by the key. */
  Source source() {
    return new Source(by.toString(), 1, unused -> this::evidence);
  }

  @Override
  public IntToDoubleFunction rank(Query query, List<Evidence> evidence) {
    return item -> Math.max(UNKNOWN, key.applyAsDouble(item));
  }

  @Override
  public double[] rankAll(Query query, List<Evidence> evidence, int[] items) {
    if (relevance == null) {
      double[] keys = Arrays.stream(items).mapToDouble(key).toArray();
      double lowest = Arrays.stream(keys).filter(Double::isFinite).reduce(0, Math::min);
      relevance =
          byPlace ? SharedOrder.byPlaceAmong(keys) : score -> score == UNKNOWN ? lowest : score;
    }
    return Ranker.super.rankAll(query, evidence, items);
  }

  @Override
  public double relevance(double score, double bestScore) {
    return Objects.requireNonNull(relevance).applyAsDouble(score);
  }

  private Evidence evidence(Query query) {
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return leaders.of(query, count);
      }

      @Override
      public double score(int item) {
        return 0;
      }

      @Override
      public boolean decides(int item) {
        return key.applyAsDouble(item) > (by == RankBy.TRENDING ? 0 : Double.NEGATIVE_INFINITY);
      }

      @Override
      public @Nullable List<String> because(int item) {
        return decides(item) ? List.of() : null;
      }
    };
  }

  /** A logarithm, so that nothing underflows however short the half-life. */
  private static double keyOf(Met met, long last, double rate) {
    double repeats =
        Arrays.stream(met.earlier())
            .mapToDouble(time -> StrictMath.exp(rate * (time - (double) met.time())))
            .sum();
    // Of items that share a time, the one that came later is a shade ahead.
    return StrictMath.log(met.weight() * (1 + repeats))
        - rate * (last - (double) met.time())
        - 1e-9 * met.age();
  }

  private static LongStream times(Met met) {
    return LongStream.concat(LongStream.of(met.time()), Arrays.stream(met.earlier()));
  }
}
