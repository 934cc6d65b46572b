package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.Weigher;
import io.medley.solvers.personal.pairs.PairWindow;
import io.medley.topology.learning.PairCounter;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.learning.Replay;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.learning.WindowKeeper;
import io.medley.topology.plan.Batches;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToShard;
import io.medley.topology.plan.ToShard.Window;
import io.medley.topology.schedule.Alarm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A catalogue's feedback on one partition of users, which is the only place that stores it. The
 * partition turns its users' histories into windows for the shards that sum them, and tells the
 * owner how much there is to learn from.
 */
final class CatalogFeedback implements WindowKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogFeedback.class);
  private static final long MILLIS_BETWEEN_REPORTS = 200;
  private static final int MOST_WARNINGS = 100;

  private final String catalog;
  private final UserContext partition;
  private final PairCounter pairs;
  private final Map<Integer, Batches<Window>> windows = new HashMap<>();
  private final Set<String> unknownEvents = new HashSet<>();

  private boolean split;
  private boolean hasAny;

  /** Whether the owner is still to hear that this partition has started. */
  private boolean started;

  private int unreported;
  private long nextReportAt;
  private long wakeAt;
  private @Nullable HistorySender sender;

  CatalogFeedback(String catalog, UserContext partition) {
    this.catalog = catalog;
    this.partition = partition;
    split = partition.plans.get(catalog) != null;
    hasAny = partition.histories.anyIn(catalog);
    started = hasAny;
    pairs =
        new PairCounter(
            catalog,
            partition.histories,
            new StoredPairs(partition.pairs.in(catalog)),
            partition.rules.forPairs(catalog),
            this);
  }

  /** Returns whether the reaction changed anything. */
  boolean add(Key user, Reaction reaction) {
    String pseudonym = Interactions.pseudonym(user.name());
    History before = partition.histories.get(catalog, pseudonym);

    FeedbackRules rules = partition.rules.of(catalog);
    warnIfUnknown(reaction, rules);
    History.Step step = partition.histories.add(user, reaction, rules);
    if (step != null) {
      pairs.changed(pseudonym, before, step);
      afterChange(1, !hasAny);
    }
    return step != null;
  }

  /** Takes reactions to one item, and the user's own to it, in the order of their times. */
  void interleave(Key user, List<Reaction> reactions) {
    History before = partition.histories.get(user);
    ItemHistory own = before.item(reactions.get(0).item());
    List<Reaction> all = own == null ? new ArrayList<>() : Replay.inTimeOrder(own);
    if (own != null) {
      pairs.changed(
          Interactions.pseudonym(user.name()),
          before,
          partition.histories.takeOut(user, own.item()));
    }
    all.addAll(reactions);
    all.sort(Comparator.comparingLong(Reaction::time));
    all.forEach(reaction -> add(user, reaction));
  }

  void erase(Key user) {
    History before = partition.histories.get(user);
    partition.histories.erase(user);
    if (!before.items().isEmpty()) {
      pairs.erased(Interactions.pseudonym(user.name()), before);
      afterChange(before.items().size(), true);
    }
  }

  /** The catalogue has been split, so its pairs are summed on other shards. */
  void countForShards() {
    if (!split) {
      split = true;
      windows.clear();
      pairs.beginRecount();
      wakeAt = 0;
    }
  }

  void afterChangeOfRules() {
    wakeAt = 0;
  }

  /** Begins to answer the owner's request for histories, in place of any earlier one. */
  void sendHistories(long request) {
    int owner = Placement.partitionOf(catalog, 0, partition.settings.partitions());
    sender = null;
    if (partition.instance.histories().areReadableBy(owner)) {
      partition.outbox.toOwner(catalog, new ToOwner.HistoriesAreLocal(request, partition.number));
    } else {
      // At once, since after a restart a partition without histories says nothing.
      sender = new HistorySender(catalog, request, partition);
      sendSomeHistories();
      wakeAt = 0;
    }
  }

  /** Returns when to be called again. */
  long advance(long now) {
    if (wakeAt > now) {
      return wakeAt;
    }
    pairs.advance(partition.rules.forPairs(catalog), now);
    windows.values().forEach(Batches::flush);
    if (started || (unreported > 0 && now >= nextReportAt)) {
      report();
      nextReportAt = now + MILLIS_BETWEEN_REPORTS;
    }
    sendSomeHistories();
    wakeAt =
        sender != null
            ? now + Alarm.TICK_MILLIS
            : Math.min(pairs.wakeAt(now), unreported > 0 ? nextReportAt : Alarm.NEVER);
    return wakeAt;
  }

  /**
   * A split catalogue's counts are spread over all partitions, so they never move with its items.
   */
  @Override
  public void put(
      String item, String pseudonym, @Nullable PairWindow window, boolean major, boolean live) {
    byte[] bytes = window == null ? null : PairFormats.write(window);
    int shard = split ? Placement.shardOf(item, partition.settings.partitions()) : 0;
    windows
        .computeIfAbsent(shard, unused -> new Batches<>(some -> send(shard, some)))
        .add(
            new Window(item, pseudonym, bytes, major, live),
            item,
            pseudonym.length() + (bytes == null ? 0 : bytes.length));
  }

  private void send(int shard, List<Window> some) {
    if (split) {
      partition.outbox.toShard(catalog, shard, new ToShard.Windows(some));
    } else {
      partition.outbox.toOwner(catalog, new ToOwner.WholeWindows(some));
    }
  }

  /** An erasure and the first reaction are reported in their own transaction, never to be lost. */
  private void afterChange(int reactions, boolean urgent) {
    windows.values().forEach(Batches::flush);
    unreported += reactions;
    wakeAt = 0;
    if (urgent) {
      hasAny = partition.histories.anyIn(catalog);
      report();
    }
  }

  private void report() {
    // A count that was not yet sent is lost in a restart, so a start counts as one change.
    partition.outbox.toOwner(
        catalog,
        new ToOwner.FeedbackChanged(Math.max(1, unreported), started, partition.number, hasAny));
    started = false;
    unreported = 0;
  }

  private void sendSomeHistories() {
    if (sender != null && !sender.sendSome()) {
      sender = null;
    }
  }

  private void warnIfUnknown(Reaction reaction, FeedbackRules rules) {
    String event = reaction.event();
    if (event != null
        && unknownEvents.size() < MOST_WARNINGS
        && !rules.knows(event)
        && unknownEvents.add(event)) {
      LOG.warn(
          "Catalogue {}: the event {} is unknown, and counts for {}; give it a weight with"
              + " catalog set --event NAME=WEIGHT",
          Text.quoted(catalog),
          Text.quoted(event),
          new Weigher(rules).unitWeight(reaction));
    }
  }
}
