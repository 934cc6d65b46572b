package io.medley.topology.split;

import io.medley.topology.items.HeldItems;
import io.medley.topology.plan.Batches;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToOwner.Contributed;
import io.medley.topology.plan.ToOwner.Departure;
import io.medley.topology.schedule.Alarm;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the owner's copy of a shard's {@link Offers} up to date. Departures go at once. Other
 * changes go in passes, each of which sends an item once however often it has changed.
 *
 * <p>None of this is stored. After either side has restarted, the shard sends everything again.
 */
final class Reporter {
  private static final long MILLIS_BETWEEN_PASSES = 50;
  private static final long MILLIS_BETWEEN_PASSES_WHEN_BEHIND = 5_000;
  private static final int ITEMS_AT_ONCE = 2_000;

  private final PartContext part;
  private final HeldItems held;

  private final List<Departure> departures = new ArrayList<>();
  private final Set<String> sent = new HashSet<>();
  private final Set<String> changed = new HashSet<>();
  private final Deque<String> pass = new ArrayDeque<>();
  final WantedIds wanted = new WantedIds(changed::add);
  private boolean briefed;
  private long lastPassAt;
  private boolean hurried;

  /** How the shard stood when the running pass began; null between passes. */
  private ToOwner.@Nullable Status atStartOfPass;

  private ToOwner.@Nullable Status reported;

  Reporter(PartContext part, HeldItems held) {
    this.part = part;
    this.held = held;
  }

  /** Sends nothing but departures until {@link #begin}. */
  void pause() {
    briefed = false;
  }

  /** Starts to send everything. */
  void begin() {
    briefed = true;
    List.of(sent, changed, pass).forEach(Collection::clear);
    allChanged();
    atStartOfPass = null;
    reported = null;
    lastPassAt = 0;
    part.toOwner(new ToOwner.ReportBegins(part.number()));
  }

  /** An item is new here, or has changed. */
  void changed(String id) {
    if (wanted.all().contains(id)) {
      changed.add(id);
    }
  }

  /** Starts the next pass at once, even while the shard is behind. */
  void hurry() {
    hurried = true;
  }

  void allChanged() {
    changed.addAll(wanted.all());
  }

  /** Any item that leaves is reported, as the owner may still have it from another shard. */
  void departed(String id, boolean expired) {
    departures.add(new Departure(id, expired));
    sent.remove(id);
  }

  /**
   * Sends what is due, and returns when to be called again.
   *
   * @param status how the shard stands, which follows the items that it speaks of
   */
  long advance(Supplier<ToOwner.Status> status, ItemMover mover, long now) {
    sendDepartures();
    if (!briefed) {
      return Alarm.NEVER;
    }
    if (atStartOfPass == null) {
      ToOwner.Status current = status.get();
      if (changed.isEmpty() && current.equals(reported)) {
        return Alarm.NEVER;
      } else if (now < nextPassAt(current, now)) {
        return nextPassAt(current, now);
      }
      beginPass(mover);
      atStartOfPass = status.get();
      lastPassAt = now;
      hurried = false;
    }
    sendSome();
    if (pass.isEmpty()) {
      if (!atStartOfPass.equals(reported)) {
        part.toOwner(atStartOfPass);
      }
      reported = atStartOfPass;
      atStartOfPass = null;
    }
    return now + Alarm.TICK_MILLIS;
  }

  private long nextPassAt(ToOwner.Status current, long now) {
    boolean awaited =
        hurried
            || reported == null
            || current.ping() != reported.ping()
            || current.plan() != reported.plan()
            || current.sampled() != reported.sampled()
            || !current.offered().equals(reported.offered());
    boolean behind = part.shard().throttle().isFarBehind(now);
    return awaited
        ? 0
        : lastPassAt + (behind ? MILLIS_BETWEEN_PASSES_WHEN_BEHIND : MILLIS_BETWEEN_PASSES);
  }

  private void beginPass(ItemMover mover) {
    // An item that belongs elsewhere may have been changed there, so only that shard tells of it.
    mover.hurry(changed);
    pass.addAll(changed);
    changed.clear();
  }

  private void sendSome() {
    Batches<Contributed> batches =
        new Batches<>(items -> part.toOwner(new ToOwner.Contribution(part.number(), items)));
    for (int count = 0; count < ITEMS_AT_ONCE && !pass.isEmpty(); count++) {
      String id = pass.remove();
      if (wanted.all().contains(id) && held.contains(id)) {
        byte[] item = held.forSelection(id, held.item(id));
        Set<String> feeds = wanted.feedsOf(id);
        batches.add(new Contributed(id, item, feeds), id + feeds, item.length);
        sent.add(id);
      } else if (sent.remove(id)) {
        batches.add(new Contributed(id, null, Set.of()), id, 0);
      }
    }
    batches.flush();
  }

  private void sendDepartures() {
    Batches<Departure> batches =
        new Batches<>(items -> part.toOwner(new ToOwner.Departures(items)));
    for (Departure departure : departures) {
      if (!held.contains(departure.id())) {
        batches.add(departure, departure.id(), 0);
      }
    }
    batches.flush();
    departures.clear();
  }
}
