package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.filter.LabelFilter;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Landmarks;
import io.medley.solvers.objective.Top;
import io.medley.solvers.refinement.Refiner;
import io.medley.solvers.selection.UnmatchedOptions.Unmatched;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The first of the two rounds in which a split catalogue is chosen from, as in GreeDi. The second
 * is an ordinary selection from all shards' offers and the catalogue's audience.
 *
 * <p>A shard offers more than its own best set, since limits bind on the whole set and not on each
 * shard's part, and since a member's worth depends on the members from other shards.
 */
@Internal
public final class ShardOffer {
  private ShardOffer() {}

  /**
   * How many of its smallest id hashes each shard must give, for all to hold the catalogue's
   * audience. The margin is six standard deviations.
   */
  public static int shareOfAudience(int audienceLimit, int shards) {
    double mean = (double) audienceLimit / shards;
    return (int) Math.min(audienceLimit, Math.ceil(mean + 6 * Math.sqrt(mean) + 6));
  }

  /** The ids that one shard offers. */
  public static Set<String> of(Snapshot shard, Options options) {
    return of(shard, options, Instant.now());
  }

  /** The same, with the rules judged at this time. */
  public static Set<String> of(Snapshot shard, Options options, Instant time) {
    // Only the owner can tell whether the whole catalogue lacks costs.
    Options own =
        shard.overview().anyHasCost() ? options : options.toBuilder().budget(null).build();
    SelectionTask task =
        SelectionTask.of(
            shard,
            own,
            new CandidateSource(time.toEpochMilli(), false),
            new Objectives(null, null, false),
            new Paging(List.of(), false),
            true);
    Candidates candidates = task.candidates();
    Set<String> ids = examplesOfLabels(shard, options);
    ids.addAll(examplesOfAttributes(shard, options));
    if (own.budget() != null) {
      shard.items().stream()
          .filter(item -> item.cost() > 0)
          .limit(1)
          .forEach(item -> ids.add(item.id()));
    }
    if (candidates.size() > 0) {
      Refiner refiner = Search.first(task, task.allowed(), null).refiner();
      int[] offered =
          Elements.union(
              refiner.contenders(), bestForFloors(task, refiner.worth()), Landmarks.of(candidates));
      Arrays.stream(offered).forEach(element -> ids.add(candidates.get(element).id()));
    }
    return ids;
  }

  /** For each floor, enough to meet it several times over, in case no other shard has the label. */
  private static int[] bestForFloors(SelectionTask task, double[] worth) {
    Candidates candidates = task.candidates();
    IntStream.Builder offered = IntStream.builder();
    for (Label label : task.options().floors().labels()) {
      LabelFilter hasLabel = LabelFilter.anyOf(Set.of(label.name()));
      Top best =
          new Top(Math.min(worth.length, 2 * task.options().size()), Double.NEGATIVE_INFINITY);
      for (int element = 0; element < worth.length; element++) {
        if (worth[element] > best.cutoff()
            && hasLabel.allows(candidates.get(element).labels().distinct())) {
          best.offer(element, worth[element]);
        }
      }
      Arrays.stream(best.drain()).forEach(offered);
    }
    return offered.build().toArray();
  }

  /** An item for each attribute that the options name, or the owner would warn that none has it. */
  private static Set<String> examplesOfAttributes(Snapshot shard, Options options) {
    Set<String> sought = new HashSet<>(options.fields());
    options
        .rules()
        .forEach(rule -> rule.expression().itemNames().forEach(name -> sought.add(name.name())));
    sought.retainAll(shard.overview().attributes().keySet());
    Candidates all = Candidates.all(shard, options.similarity());
    Set<String> ids = new HashSet<>();
    for (int item = 0; item < all.size() && !sought.isEmpty(); item++) {
      if (sought.removeAll(all.get(item).attributes().keySet())) {
        ids.add(all.get(item).id());
      }
    }
    return ids;
  }

  /** An item for each label that the options name, or the owner would warn that none has it. */
  private static Set<String> examplesOfLabels(Snapshot shard, Options options) {
    List<Unmatched> sought = new ArrayList<>(UnmatchedOptions.labelsNamedIn(options));
    Candidates all = Candidates.all(shard, options.similarity());
    Set<String> ids = new HashSet<>();
    BitSet seen = new BitSet();
    for (int item = 0; item < all.size() && !sought.isEmpty(); item++) {
      if (!seen.get(all.labelSet(item))) {
        seen.set(all.labelSet(item));
        NavigableSet<Label> labels = new TreeSet<>(all.get(item).labels().distinct());
        if (sought.removeIf(one -> UnmatchedOptions.matches(one.option(), one.value(), labels))) {
          ids.add(all.get(item).id());
        }
      }
    }
    return ids;
  }
}
