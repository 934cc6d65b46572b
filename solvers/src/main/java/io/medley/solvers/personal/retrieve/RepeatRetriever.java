package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Profile.Met;
import io.medley.solvers.personal.model.Pace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The user's own items whose time has come again, under {@code FeedbackRules#repeatAfter}. */
@Internal
public record RepeatRetriever(ItemIndex items) implements Retriever {
  // Half-lives, in median ages.
  private static final double VISITS = 1;
  private static final double LONG = 0.5;
  private static final double SHORT = 0.1;

  /** Added to the time since an item was met, in median ages, before its logarithm is taken. */
  private static final double JUST_NOW = 0.01;

  /** Added to the worth of all visits, so that a lone old one proves little. */
  private static final double LEAST_WORTH = 0.1;

  @Override
  public Evidence retrieve(Query query) {
    Map<Integer, Met> own = new HashMap<>();
    for (int i = 0; i < query.met().length; i++) {
      int item = query.met()[i];
      if (item >= 0 && query.allows(item) && !query.isBlocked(i)) {
        own.put(item, query.profile().items().get(i));
      }
    }
    return own.isEmpty() ? Evidence.NONE : new Repeats(query.profile(), own);
  }

  private final class Repeats implements Evidence {
    private final Map<Integer, Met> own;
    private final Pace pace = items.model().pace();
    private final long now;

    /** The different times at which the user met anything, oldest first. */
    private final long[] visits;

    /** What each visit counts for: less the older it is, and the more items it held. */
    private final double[] worthOfVisit;

    private final double length;
    private final double idle;

    Repeats(Profile user, Map<Integer, Met> own) {
      this.own = own;
      now = pace.momentFor(user);
      length = StrictMath.log(user.items().size());
      idle = age(user.lastActive());
      SortedMap<Long, Integer> sizes = new TreeMap<>();
      for (Met met : user.items()) {
        sizes.merge(met.time(), 1, Integer::sum);
        for (long time : met.earlier()) {
          sizes.merge(time, 1, Integer::sum);
        }
      }
      visits = sizes.keySet().stream().mapToLong(time -> time).toArray();
      worthOfVisit =
          sizes.entrySet().stream()
              .mapToDouble(
                  visit ->
                      pace.faded((double) now - visit.getKey(), VISITS)
                          / Math.sqrt(visit.getValue()))
              .toArray();
    }

    @Override
    public int[] best(int count) {
      Top best = items.top(Math.min(count, own.size()), Double.NEGATIVE_INFINITY);
      own.keySet().forEach(item -> best.offer(item, score(item)));
      return best.drain();
    }

    @Override
    public double score(int item) {
      Met met = own.get(item);
      return met == null ? 0 : met.weight() * faded(met, LONG);
    }

    @Override
    public List<Signal> signals() {
      double allVisits = Arrays.stream(worthOfVisit).sum() + LEAST_WORTH;
      IntToDoubleFunction repeatShare = ItemSignal.REPEAT_SHARE.of(items).value();
      return List.of(
          Signal.personal("met before", 3, of(met -> Signal.root(met.weight()))),
          Signal.learned("the user's own", of(met -> 1)),
          Signal.learned("the user's own, by the history's length", of(met -> length)),
          Signal.learned("the user's own, by their idle time", of(met -> idle)),
          Signal.learned(
              "the user's own, by its repeat share",
              item -> decides(item) ? repeatShare.applyAsDouble(item) : 0),
          Signal.learned(
              "share of recent visits with it", of(met -> Math.sqrt(worth(met) / allVisits))),
          Signal.learned("times met", of(met -> StrictMath.log1p(met.earlier().length))),
          Signal.learned("times met lately", of(met -> StrictMath.log1p(faded(met, LONG)))),
          Signal.learned("times met just now", of(met -> StrictMath.log1p(faded(met, SHORT)))),
          Signal.learned("time since last met", of(met -> age(met.time()))),
          Signal.learned(
              "visits since last met", of(met -> StrictMath.log(visitsFrom(met.time())))),
          Signal.learned(
              "share of visits with it",
              of(met -> (met.earlier().length + 1.0) / (visitsFrom(firstTime(met)) + 1))));
    }

    // Otherwise the reason would be that the item is like itself.
    @Override
    public boolean decides(int item) {
      return own.containsKey(item);
    }

    @Override
    public @Nullable List<String> because(int item) {
      return decides(item) ? List.of(items.entry(item).id()) : null;
    }

    private IntToDoubleFunction of(ToDoubleFunction<Met> measure) {
      return item -> {
        Met met = own.get(item);
        return met == null ? 0 : measure.applyAsDouble(met);
      };
    }

    /** How often the user met the item, where each time fades. */
    private double faded(Met met, double halfLife) {
      double sum = pace.faded((double) now - met.time(), halfLife);
      for (long time : met.earlier()) {
        sum += pace.faded((double) now - time, halfLife);
      }
      return sum;
    }

    /** That of the visits at which the user met the item. */
    private double worth(Met met) {
      double sum = worthOfVisit[Arrays.binarySearch(visits, met.time())];
      for (long time : met.earlier()) {
        sum += worthOfVisit[Arrays.binarySearch(visits, time)];
      }
      return sum;
    }

    private double age(long time) {
      return StrictMath.log1p(pace.inMedianAges((double) now - time) / JUST_NOW);
    }

    private int visitsFrom(long time) {
      return visits.length - Arrays.binarySearch(visits, time);
    }
  }

  private static long firstTime(Met met) {
    return met.earlier().length == 0 ? met.time() : met.earlier()[0];
  }
}
