package io.medley.benchmarks;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.selection.ShardOffer;
import io.medley.topology.plan.Placement;
import io.medley.topology.split.SharedSample;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses from a catalogue whole and in two rounds, and values both sets by the whole catalogue's
 * objective. It prints "name number" lines: the lowest share, in percent, over the controls.
 */
public final class SplitQualityRun {
  private static final int RARE_LABELS = 3;

  private final List<CatalogItem> items;
  private final int audienceLimit;
  private final Snapshot whole;

  private SplitQualityRun(List<CatalogItem> items, int audienceLimit) {
    this.items = items;
    this.audienceLimit = audienceLimit;
    whole = catalog(items.stream());
  }

  /** Takes the number of items, or 0 for the films as they are, and the audience limit. */
  public static void main(String[] args) {
    List<CatalogItem> films = Data.read(Data.FILMS);
    int count = Integer.parseInt(args[0]);
    Random random = new Random(1);
    List<CatalogItem> items =
        count == 0
            ? films
            : IntStream.range(0, count)
                .mapToObj(id -> Data.near(films.get(id % films.size()), id, random))
                .toList();
    new SplitQualityRun(items, Integer.parseInt(args[1])).run();
  }

  private void run() {
    List<Split> splits = Stream.of(2, 4, 16).map(this::split).toList();
    for (String objective : ObjectiveKind.names()) {
      Map<Integer, Double> lowest = new TreeMap<>();
      for (Options options : controls(objective)) {
        Selector unsplit = Selector.of(whole).options(options).lenient();
        Solution best = unsplit.select();
        Objective function = unsplit.problem().objective();
        Candidates all = Candidates.all(whole, options.similarity());
        for (Split split : splits) {
          Solution found = select(split, options);
          double value = function.of(found.ids().stream().mapToInt(all::find).toArray()).value();
          boolean fallsShort = found.shortfall() != null && best.shortfall() == null;
          lowest.merge(
              split.shards().size(), fallsShort ? 0 : 100 * value / best.value(), Math::min);
        }
      }
      lowest.forEach((shards, share) -> System.out.println(objective + " " + shards + " " + share));
    }
  }

  /** No limits, tight ones, and tight ones with floors on the rarest labels. */
  private List<Options> controls(String objective) {
    Options free = Options.builder().size(20).objective(ObjectiveKind.named(objective)).build();
    Options.Builder floors = free.toBuilder().limit("*", 3);
    items.stream()
        .flatMap(item -> item.labels().stream())
        .collect(Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByValue())
        .limit(RARE_LABELS)
        .forEach(label -> floors.atLeast(label.getKey(), (int) Math.min(2, label.getValue())));
    return List.of(free, free.toBuilder().limit("*", 2).build(), floors.build());
  }

  private record Split(List<Snapshot> shards) {}

  private Split split(int shards) {
    Snapshot sample =
        catalog(
            whole.sampleIds(Math.min(audienceLimit, SharedSample.MOST_ITEMS)).stream()
                .map(whole::get));
    return new Split(
        IntStream.range(0, shards)
            .mapToObj(
                shard ->
                    catalog(
                            items.stream()
                                .filter(item -> Placement.shardOf(item.id(), shards) == shard))
                        .shardOf(items.size(), sample))
            .toList());
  }

  private Solution select(Split split, Options options) {
    Set<String> audience = new TreeSet<>();
    Set<String> offered = new TreeSet<>();
    for (Snapshot shard : split.shards()) {
      audience.addAll(
          shard.sampleIds(ShardOffer.shareOfAudience(audienceLimit, split.shards().size())));
      offered.addAll(ShardOffer.of(shard, options));
    }
    Snapshot gathered =
        catalog(Stream.concat(audience.stream(), offered.stream()).map(whole::get))
            .partOf(items.size())
            .offering(offered);
    return Selector.of(gathered).options(options).lenient().select();
  }

  private Snapshot catalog(Stream<CatalogItem> some) {
    Catalog catalog = new Catalog(audienceLimit);
    some.forEach(catalog::put);
    return catalog.snapshot();
  }
}
