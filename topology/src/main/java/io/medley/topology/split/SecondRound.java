package io.medley.topology.split;

import io.medley.schemas.Item;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Snapshot;
import io.medley.topology.items.FeedItems;
import io.medley.topology.items.HeldItems;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.split.ShardReports.Gap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a split catalogue's feeds choose from, and how long they wait for what is missing. */
final class SecondRound implements FeedItems {
  /** A set must not go on showing an item that has left, so this wait is short. */
  private static final long PATIENCE_AFTER_A_LOSS_MILLIS = 500;

  private static final long PATIENCE_MILLIS = 10_000;

  private final OfferedItems offered;
  private final ShardReports reports;
  private final OfferRequests offerRequests;
  private final Planner planner;
  private final HeldItems ownItems;
  private final Map<String, Long> waitingSince = new HashMap<>();

  SecondRound(
      OfferedItems offered,
      ShardReports reports,
      OfferRequests offerRequests,
      Planner planner,
      HeldItems ownItems) {
    this.offered = offered;
    this.reports = reports;
    this.offerRequests = offerRequests;
    this.planner = planner;
    this.ownItems = ownItems;
  }

  @Override
  public Catalog current() {
    return (isOnOneShard() ? ownItems.inMemory() : offered.inMemory()).sent();
  }

  @Override
  public Snapshot snapshot() {
    return isOnOneShard()
        ? ownItems.inMemory().snapshot()
        : offered.inMemory().snapshot().partOf(reports.items());
  }

  @Override
  public @Nullable Set<String> offeredFor(String feed) {
    return offeredUnder(offerRequests.tokenOf(feed));
  }

  /** A feed sees only its own offers, or a preview or another feed could change its set. */
  @Nullable Set<String> offeredUnder(String token) {
    return reports.needOffers(planner.plan()) ? offered.offeredFor(token) : null;
  }

  @Override
  public Item item(String id) {
    return isOnOneShard() && ownItems.contains(id) ? ownItems.item(id) : offered.shown(id);
  }

  @Override
  public boolean holdsBack(String feed, Trigger why, long now) {
    Gap gap = gap(feed);
    if (gap == null) {
      return false;
    }
    long waited = now - waitingSince.computeIfAbsent(feed, unused -> now);
    return switch (why) {
      case ITEM_DELETED, ITEM_EXPIRED, ITEM_CHANGED -> waited < PATIENCE_AFTER_A_LOSS_MILLIS;
      case FEED, FEEDBACK -> waited < PATIENCE_MILLIS;
      // The last set is better than one without a shard, which may only be restoring.
      case INTERVAL, RESTORE -> gap == Gap.SILENT_SHARD || waited < PATIENCE_MILLIS;
    };
  }

  @Override
  public @Nullable String lack(String feed) {
    Gap gap = gap(feed);
    if (gap == null) {
      waitingSince.remove(feed);
    }
    return gap == null ? null : gap.warning;
  }

  /** The feed has been changed or deleted. */
  void forget(String feed) {
    waitingSince.remove(feed);
  }

  /** Whether all items are back on the owner, which then needs no offers. */
  boolean isOnOneShard() {
    return planner.plan().shards() == 1 && reports.areSettled(planner.plan());
  }

  private @Nullable Gap gap(String feed) {
    return reports.gap(planner.plan(), List.of(offerRequests.tokenOf(feed)));
  }
}
