package io.medley.solvers.personal;

import static io.medley.solvers.personal.Model.DIMENSION;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.Model.Learned;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Matrix;
import io.medley.solvers.personal.model.AttributeScale;
import io.medley.solvers.personal.model.Fans;
import io.medley.solvers.personal.model.ImplicitAls;
import io.medley.solvers.personal.model.LogSummary;
import io.medley.solvers.personal.model.Popularity;
import io.medley.solvers.personal.model.Scorers;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.personal.pairs.PairLog;
import io.medley.solvers.personal.training.RankerTraining;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Learns item vectors, popularity and how to rank from feedback. */
public final class Learner {
  private static final int MOST_LABELS = 20_000;
  private static final int LONGEST_LABEL = 2_048;

  /** Below this length, a label's mean is rounding error and not a direction. */
  private static final double SHORTEST = 1e-4;

  private Learner() {}

  /**
   * The model, which depends on the feedback and the items alone. It also covers items that are not
   * in the catalogue yet. The work is linear in the pairs, and on the calling thread.
   *
   * @throws java.util.concurrent.CancellationException soon after the thread is interrupted
   */
  public static Model learn(Interactions interactions, Snapshot catalog) {
    return learn(interactions, catalog, Scorers.DEFAULT);
  }

  /**
   * The same, but it goes on ranking by a scorer in use if that is clearly better on the events
   * that have come since, and none of the feedback behind it has been erased.
   */
  @Internal
  public static Model learn(Interactions interactions, Snapshot catalog, Scorers inUse) {
    Log log = interactions.log();
    LogSummary summary = LogSummary.of(log);
    Scorers scorers = new RankerTraining(log, summary, catalog).scorers(inUse);
    return withoutRanker(log, summary, catalog, scorers.nextVisit() != null).with(scorers);
  }

  /**
   * All of a model but its scorers.
   *
   * @param withFans whether to count the {@link Fans}, which only pay where users come back
   */
  @Internal
  public static Model withoutRanker(
      Log log, LogSummary summary, Snapshot catalog, boolean withFans) {
    Matrix matrix = log.matrix();
    if (matrix.pairs() == 0) {
      return Model.ofScale(log.rules().scale());
    }
    float[][] vectors = ImplicitAls.itemVectors(matrix);
    Map<String, Learned> items = new HashMap<>();
    for (int item = 0; item < vectors.length; item++) {
      items.put(matrix.ids()[item], new Learned(vectors[item], matrix.usersOfItem()[item].length));
    }
    List<Popularity> all = Popularity.of(log, summary.pace(), summary.ladder());
    Map<String, Popularity> popularity = new HashMap<>();
    Set<String> unliked = new HashSet<>();
    for (int item = 0; item < all.size(); item++) {
      if (items.containsKey(log.ids().get(item))) {
        popularity.put(log.ids().get(item), all.get(item));
      } else if (all.get(item).users() == 0 && unliked.size() < Interactions.MOST_ITEMS) {
        unliked.add(log.ids().get(item));
      }
    }
    Function<String, float @Nullable []> vectorOf =
        id -> items.containsKey(id) ? items.get(id).vector() : null;
    Model.Parts parts =
        new Model.Parts(
            items,
            labelMeans(items, catalog),
            log.rules().scale(),
            popularity,
            unliked,
            log.rules().halfLife() != null,
            summary,
            withFans ? Fans.of(log, summary.pace(), vectorOf) : Fans.NONE,
            AttributeScale.of(List.of(matrix.ids()), catalog),
            Scorers.DEFAULT);
    return new Model(parts, new PairLog(log));
  }

  private static Map<String, Learned> labelMeans(Map<String, Learned> items, Snapshot catalog) {
    Map<String, Integer> counts = new TreeMap<>();
    for (CatalogItem item : catalog.items()) {
      if (items.containsKey(item.id())) {
        item.labels().forEach(label -> counts.merge(label, 1, Integer::sum));
      }
    }
    Map<String, Learned> means = new HashMap<>();
    counts.entrySet().stream()
        .filter(label -> label.getKey().length() <= LONGEST_LABEL)
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(MOST_LABELS)
        .forEach(e -> means.put(e.getKey(), new Learned(new float[DIMENSION], e.getValue())));
    for (CatalogItem item : catalog.items()) {
      Learned own = items.get(item.id());
      for (String label : item.labels()) {
        Learned mean = means.get(label);
        if (own != null && mean != null) {
          Vectors.addScaled(mean.vector(), 1f / mean.count(), own.vector());
        }
      }
    }
    means.values().removeIf(mean -> Vectors.length(mean.vector()) < SHORTEST);
    return means;
  }
}
