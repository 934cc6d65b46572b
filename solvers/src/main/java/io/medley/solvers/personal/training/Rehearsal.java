package io.medley.solvers.personal.training;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.Descriptions;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.model.LogSummary;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.personal.rank.Retrieval;
import io.medley.solvers.personal.rank.Strategy;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves cases as a feed would have served them, from a model of an earlier log. */
final class Rehearsal {
  /** The most gain of an item that the user took, but did not clearly like. */
  private static final double LUKEWARM = 0.15;

  private final Log log;
  private final Columns columns;
  private final Retrieval retrieval;

  Rehearsal(Log earlier, Snapshot catalog, boolean withFans, Columns columns) {
    this.log = earlier;
    this.columns = columns;
    Model model = Learner.withoutRanker(log, LogSummary.of(log), catalog, withFans);
    Snapshot described =
        model.changes(catalog.dimension())
            ? Descriptions.of(catalog, model, Catalog.DEFAULT_AUDIENCE_LIMIT).snapshot()
            : catalog;
    // No index, since the model must not depend on when one was built.
    ItemIndex.Contents contents =
        new ItemIndex.Contents(catalog, described, model, model.counts(), null);
    retrieval = Retrieval.of(Strategy.DEFAULT, new ItemIndex(contents));
  }

  /**
   * The examples of the first cases, until so many have been tried or so many of them teach.
   *
   * @param nextCountsMost whether a hidden item counts for less the later it came
   */
  List<Example> examples(Stream<Case> cases, int mostTried, int enough, boolean nextCountsMost) {
    List<Example> examples = new ArrayList<>();
    int teaching = 0;
    Iterator<Case> next = cases.iterator();
    while (examples.size() < mostTried && teaching < enough && next.hasNext()) {
      Cancellation.check();
      Example example = example(next.next(), nextCountsMost);
      if (example != null) {
        examples.add(example);
        teaching += example.teaches() ? 1 : 0;
      }
    }
    return examples;
  }

  /** Null if the user had liked nothing, or took nothing that a set was free to hold. */
  private @Nullable Example example(Case one, boolean nextCountsMost) {
    Query query =
        Query.of(Profile.of(one.known(), log, one.time()), retrieval.items(), new BitSet());
    Map<Integer, Double> taken = gains(one.hidden(), query, nextCountsMost);
    if (query.isCold() || taken.isEmpty()) {
      return null;
    }
    List<Evidence> evidence = retrieval.evidence(query);
    int[] candidates = retrieval.candidates(query, evidence, Retrieval.SHORTLIST);
    float[] gains = new float[candidates.length];
    for (int i = 0; i < gains.length; i++) {
      gains[i] = taken.getOrDefault(candidates[i], 0.0).floatValue();
    }
    double[] all = taken.values().stream().mapToDouble(gain -> gain).toArray();
    return Vectors.sum(gains) > 0
        ? Example.of(one.time(), candidates, columns.values(evidence, candidates), gains, all)
        : Example.of(one.time(), new int[0], new float[0][], Example.ZEROS, all);
  }

  /** By item, for those that the query allows. */
  private Map<Integer, Double> gains(Row hidden, Query query, boolean nextCountsMost) {
    Map<Integer, Double> gains = new LinkedHashMap<>();
    int earlier = 0;
    for (int i = 0; i < hidden.length(); i++) {
      earlier = nextCountsMost && hidden.startsBasket(i) ? i : earlier;
      int item = retrieval.items().find(log.ids().get(hidden.items()[i]));
      if (item >= 0 && query.allows(item) && hidden.weights()[i] > 0) {
        double liking = hidden.weights()[i] / log.goodWeight();
        double gain = liking >= 1 ? 1 : LUKEWARM * liking * liking;
        gains.merge(item, gain / Math.sqrt(1 + earlier), Math::max);
      } else {
        // Such as a purchase that was then sent back.
        gains.remove(item);
      }
    }
    return gains;
  }
}
