package io.medley.solvers.personal.rank;

import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairWindow;
import io.medley.solvers.personal.retrieve.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Ties an item to a subject whose fans like it more often than its popularity explains. */
final class FanLink extends Link {
  private static final double WEIGHT = 3;

  /** A pair must be this many times as common as chance would make it. */
  private static final double LEAST_LIFT = 1.5;

  /** And above chance by so many standard deviations. */
  private static final double LEAST_DEVIATIONS = 1.25;

  /** In a log with fewer pairs of a user and an item, one common fan is all there is to go by. */
  private static final int TINY_LOG = 1_000;

  /** Added to each item's number of fans, so that a pair of rare items is not taken on trust. */
  private static final int EXTRA_FANS = 5;

  /** A subject whose best overlap is as small as this has only half as strong a link. */
  private static final double WEAK_OVERLAP = 0.05;

  /** By place in the subject, the strength of each item that is tied to it. */
  private final List<Map<Integer, Double>> strengths = new ArrayList<>();

  FanLink(Query query) {
    super(query, WEIGHT, 0);
    for (int place = 0; place < places; place++) {
      strengths.add(
          strengths(
              query.profile().items().get(place).id(),
              query.items().pairs().ofMet(query, place).source()));
    }
  }

  @Override
  double strength(int place, int item) {
    return strengths.get(place).getOrDefault(item, 0.0);
  }

  @Override
  int[] best(int place, int count) {
    Top best = query.items().top(count, Double.NEGATIVE_INFINITY);
    strengths
        .get(place)
        .forEach(
            (item, strength) -> {
              if (query.allows(item)) {
                best.offer(item, strength);
              }
            });
    return best.drain();
  }

  private Map<Integer, Double> strengths(String subject, Neighbours neighbours) {
    Model model = query.items().model();
    int[] items = query.items().findAll(neighbours.size(), neighbours::item);
    double unsampled = Math.max(1, (double) model.users(subject) / PairWindow.MOST_USERS);
    double[] common = new double[items.length];
    Arrays.setAll(common, i -> unsampled * neighbours.count(i).users());
    // Pairs are counted sooner than the model is learned, so it may know of fewer fans.
    double ownFans = Math.max(model.users(subject), Arrays.stream(common).max().orElse(0));
    double[] fans = new double[items.length];
    float[] users = query.items().users();
    Arrays.setAll(
        fans,
        i -> Math.max(common[i], items[i] < 0 ? model.users(neighbours.item(i)) : users[items[i]]));
    double allLikes = Math.max(Arrays.stream(fans).sum(), model.pairs() - ownFans);
    double chance = Arrays.stream(common).sum() / allLikes;

    Map<Integer, Double> overlaps = new HashMap<>();
    double best = 0;
    for (int i = 0; i < items.length; i++) {
      boolean mostFansAreCommon = 2 * common[i] > Math.max(ownFans, fans[i]);
      double beyondChance = common[i] - (mostFansAreCommon ? 0 : explained(chance * fans[i]));
      boolean accident = common[i] < 2 && !mostFansAreCommon && model.pairs() >= TINY_LOG;
      if (items[i] >= 0 && beyondChance > 0 && !accident) {
        double overlap =
            beyondChance
                * common[i]
                / (common[i] + 1)
                / Math.sqrt((ownFans + EXTRA_FANS) * (fans[i] + EXTRA_FANS));
        overlaps.put(items[i], overlap);
        best = Math.max(best, overlap);
      }
    }
    double full = best + WEAK_OVERLAP;
    overlaps.replaceAll((item, overlap) -> overlap / full);
    return overlaps;
  }

  /** The most common fans that chance explains, where it would give so many on average. */
  private static double explained(double expected) {
    return Math.max(LEAST_LIFT * expected, expected + LEAST_DEVIATIONS * Math.sqrt(expected));
  }
}
