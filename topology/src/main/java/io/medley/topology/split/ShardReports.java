package io.medley.topology.split;

import io.medley.solvers.selection.ShardOffer;
import io.medley.topology.embedding.VectorShape;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToOwner.Holdings;
import io.medley.topology.plan.ToOwner.Status;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The last status of each shard, since the owner started. */
final class ShardReports {
  /** Why a selection would not see all that it should. */
  enum Gap {
    SILENT_SHARD(
        "some of the catalogue's shards have not answered, so this set was chosen without their items"),
    MOVING(
        "the catalogue's items are moving between shards, so this set was chosen from only some of them"),
    NO_OFFER("some of the catalogue's shards have not yet offered their best items for this set"),
    OTHER_VECTORS(
        "some of the catalogue's shards hold vectors of another length, so this set was chosen without their items");

    final String warning;

    Gap(String warning) {
      this.warning = warning;
    }
  }

  private final int partitions;
  private final int audienceLimit;
  private final Set<Integer> reporting = new HashSet<>();
  private final Map<Integer, Status> statuses = new TreeMap<>();

  ShardReports(PartContext part) {
    partitions = part.partitions();
    audienceLimit = part.shard().settings().audienceLimit();
  }

  /** The shard starts to send everything, so its last status says nothing of what has arrived. */
  void begin(int shard) {
    reporting.add(shard);
    statuses.computeIfPresent(
        shard,
        (unused, old) ->
            new Status(
                shard,
                old.plan(),
                old.movedOut(),
                old.copied(),
                old.holdings(),
                false,
                Set.of(),
                old.ping()));
  }

  /** Whether its messages count: earlier ones build on what an earlier owner was sent. */
  boolean isReporting(int shard) {
    return reporting.contains(shard);
  }

  void take(Status status) {
    statuses.put(status.shard(), status);
  }

  /** Waits for every shard to begin again. */
  void expectAllAgain() {
    List.copyOf(reporting).forEach(this::begin);
    reporting.clear();
  }

  /** Whether every partition has had this version of the plan, and passes the test. */
  boolean allHave(long version, Predicate<Status> test) {
    return all(partitions, status -> status.plan() >= version && test.test(status));
  }

  /** Whether every shard that may hold items has said how many. */
  boolean areComplete(Plan plan) {
    return all(holders(plan), status -> true);
  }

  /** Whether every item is on its shard, and each shard has said so. */
  boolean areSettled(Plan plan) {
    return plan.layout().settled()
        && all(plan.shards(), status -> status.plan() >= plan.layout().since());
  }

  /** What is missing for the feeds with these tokens; null if nothing is. */
  @Nullable Gap gap(Plan plan, Collection<String> tokens) {
    VectorShape agreed = plan.shape();
    if (!all(plan.shards(), status -> true)) {
      return Gap.SILENT_SHARD;
    } else if (!areSettled(plan)) {
      return Gap.MOVING;
    } else if (!all(
        plan.shards(), status -> status.sampled() && status.offered().containsAll(tokens))) {
      return Gap.NO_OFFER;
    }
    return agreed != null && shapes().anyMatch(shape -> shape.dimension() != agreed.dimension())
        ? Gap.OTHER_VECTORS
        : null;
  }

  /** Whether any shard has more items than it gives as audience, so that all must choose. */
  boolean needOffers(Plan plan) {
    int share = ShardOffer.shareOfAudience(audienceLimit, plan.shards());
    return plan.shards() > 1 && holdings().anyMatch(held -> held.items() > share);
  }

  /** The shapes of the shards that have items, the largest shard's first. */
  Stream<VectorShape> shapes() {
    return holdings()
        .sorted(Comparator.comparingInt(Holdings::items).reversed())
        .map(Holdings::shape)
        .filter(Objects::nonNull);
  }

  Stream<Holdings> holdings() {
    return statuses.values().stream().map(Status::holdings);
  }

  int items() {
    return holdings().mapToInt(Holdings::items).sum();
  }

  /** The newest ping that every shard which may hold items has answered. */
  long answeredPing(Plan plan) {
    return IntStream.range(0, holders(plan))
        .mapToObj(statuses::get)
        .mapToLong(status -> status == null ? 0 : status.ping())
        .min()
        .orElse(0);
  }

  private int holders(Plan plan) {
    return plan.layout().settled() ? plan.shards() : partitions;
  }

  private boolean all(int shards, Predicate<Status> test) {
    return IntStream.range(0, shards)
        .mapToObj(statuses::get)
        .allMatch(status -> status != null && test.test(status));
  }
}
