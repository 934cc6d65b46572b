package io.medley.topology.items;

import io.medley.solvers.limits.Backoff;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sends the neighbours of each item whose pair counts have changed to the views. A solver thread
 * sums them, a batch at a time. An item waits here once however often it changes, and while changes
 * keep coming the batches are spaced out, so the cost does not follow the rate of events. What live
 * users have changed goes first, so that it does not wait behind a bulk load.
 */
final class NeighbourSender {
  private static final int ITEMS_IN_A_BATCH = 100;
  private static final long MILLIS_BETWEEN_BATCHES = 250;
  private static final long LONGEST_BATCH_NANOS = 25_000_000;

  /** While changes keep coming, wait this many times as long as the last batch took. */
  private static final Backoff REST = Backoff.times(4);

  /** While changes keep coming, a batch has only so many minor ones, which then do not starve. */
  private static final int MINOR_IN_A_BUSY_BATCH = 10;

  /** An item with many users needs a major change for each so many of them to count as major. */
  private static final int USERS_FOR_EACH_CHANGE = 8;

  private static final int LIVE_FOR_EACH_MAJOR = 4;
  private static final int MOST_POPULAR_ITEMS = 100_000;
  private static final int ITEMS_LISTED_AT_ONCE = 500;

  private final StoredPairs pairs;
  private final SolverPool pool;
  private final BiConsumer<String, byte @Nullable []> send;

  // The waiting items, each in one of the three. They stay until they have been sent.
  private final Set<String> live = new LinkedHashSet<>();

  /**
   * Each with a count: a loaded user adds one, and a live change takes {@link
   * #USERS_FOR_EACH_CHANGE} off. Below zero, live changes are enough of the item to go first.
   */
  private final Map<String, Integer> major = new LinkedHashMap<>();

  private final Set<String> minor = new LinkedHashSet<>();
  private final Set<String> changedSinceLastStart = new HashSet<>();

  /** For items with many users, how many more major changes are to count as minor. */
  private final Map<String, Integer> slack = new HashMap<>();

  private record Summed(String item, byte @Nullable [] neighbours, int users) {}

  private @Nullable Job<List<Summed>> job;
  private long restUntil;

  /** Until then, changes count as still coming. */
  private long busyUntil;

  private boolean changedSinceLastLook;

  /** Whether {@link #sendAll} has more items to list. */
  private boolean listing;

  /** The last item that {@link #sendAll} has listed, until it has been sent. */
  private @Nullable String lastListed;

  NeighbourSender(StoredPairs pairs, SolverPool pool, BiConsumer<String, byte @Nullable []> send) {
    this.pairs = pairs;
    this.pool = pool;
    this.send = send;
    pairs.unsentItems().keys().forEach(item -> major.put(item, 0));
  }

  void changed(String item, boolean isMajor, boolean isLive) {
    changedSinceLastStart.add(item);
    changedSinceLastLook = true;
    if (live.contains(item)) {
      return;
    } else if (!major.containsKey(item) && !minor.contains(item)) {
      pairs.unsentItems().mark(item, true);
    }
    if (isMajor
        && slack.computeIfPresent(item, (unused, left) -> left > 1 ? left - 1 : null) == null) {
      minor.remove(item);
      // The first copy is whole once its last item is sent, so nothing may overtake in it.
      if (major.merge(item, isLive ? -USERS_FOR_EACH_CHANGE : 1, Integer::sum) < 0
          && !isSendingAll()) {
        major.remove(item);
        live.add(item);
      }
    } else if (!major.containsKey(item)) {
      minor.add(item);
    }
  }

  /** Sends every item's neighbours, for a first copy. A restart begins that copy again. */
  void sendAll() {
    listing = true;
    lastListed = null;
  }

  boolean isSendingAll() {
    return listing || lastListed != null;
  }

  /** Sends a finished batch and starts the next, and returns when to be called again. */
  long advance(long now) {
    if (changedSinceLastLook) {
      changedSinceLastLook = false;
      busyUntil = now + MILLIS_BETWEEN_BATCHES;
    }
    if (job != null && job.isDone()) {
      collect(job, now);
    }
    listMore();
    if (job == null && !listing) {
      if (live.isEmpty() && major.isEmpty() && minor.isEmpty()) {
        return Alarm.NEVER;
      }
      long restsUntil = Math.min(restUntil, busyUntil);
      if (now < restsUntil && !isSendingAll()) {
        return restsUntil;
      }
      start(now);
    }
    return now + Alarm.TICK_MILLIS;
  }

  /** Drops all that waits, since the view has ended. */
  void clear() {
    stop();
    // The view may hold neighbours of these that the counts no longer lead to.
    pairs.unsentItems().keys().forEach(item -> send.accept(item, null));
    pairs.unsentItems().clear();
    List.of(live, major.keySet(), minor, changedSinceLastStart).forEach(Set::clear);
    slack.clear();
    listing = false;
    lastListed = null;
  }

  void stop() {
    if (job != null) {
      job.cancel();
      job = null;
    }
  }

  private void listMore() {
    for (int listed = 0; listing && listed < ITEMS_LISTED_AT_ONCE; listed++) {
      String item = pairs.itemAfter(lastListed);
      listing = item != null;
      if (item != null) {
        stopWaiting(item);
        major.put(item, 0);
        lastListed = item;
      }
    }
  }

  private void start(long now) {
    int minors =
        now >= busyUntil
            ? Math.max(MINOR_IN_A_BUSY_BATCH, ITEMS_IN_A_BATCH - major.size())
            : MINOR_IN_A_BUSY_BATCH;
    // A batch may end early, so one minor change goes before all others.
    List<String> items =
        Stream.of(
                minor.stream().limit(1),
                liveAndMajor().stream(),
                minor.stream().limit(minors).skip(1))
            .flatMap(some -> some)
            .toList();
    changedSinceLastStart.clear();
    restUntil = now + MILLIS_BETWEEN_BATCHES;
    job = pool.submit(Lane.UPKEEP, () -> sum(items));
  }

  private List<String> liveAndMajor() {
    List<String> items = new ArrayList<>();
    Iterator<String> lives = live.iterator();
    Iterator<String> majors = major.keySet().iterator();
    while (items.size() < ITEMS_IN_A_BATCH && (lives.hasNext() || majors.hasNext())) {
      boolean majorsTurn = items.size() % (LIVE_FOR_EACH_MAJOR + 1) == LIVE_FOR_EACH_MAJOR;
      items.add(
          !lives.hasNext() || (majorsTurn && majors.hasNext()) ? majors.next() : lives.next());
    }
    return items;
  }

  private void stopWaiting(String item) {
    live.remove(item);
    major.remove(item);
    minor.remove(item);
  }

  /** Sums the first items, at least one. The only method that runs on a solver thread. */
  private List<Summed> sum(List<String> items) {
    long start = System.nanoTime();
    List<Summed> sums = new ArrayList<>();
    for (String item : items) {
      StoredPairs.Sum sum = pairs.sum(item);
      byte[] bytes = sum.neighbours().size() == 0 ? null : PairFormats.write(sum.neighbours());
      sums.add(new Summed(item, bytes, sum.users()));
      if (System.nanoTime() - start >= LONGEST_BATCH_NANOS) {
        break;
      }
    }
    return sums;
  }

  private void collect(Job<List<Summed>> done, long now) {
    job = null;
    restUntil = Math.max(restUntil, now + REST.after(done.spent().toMillis()));
    try {
      done.result().forEach(this::send);
    } catch (ExecutionException e) {
      throw new IllegalStateException("pair counts could not be read: " + e.getCause(), e);
    }
  }

  private void send(Summed summed) {
    String item = summed.item();
    send.accept(item, summed.neighbours());
    int changes = summed.users() / USERS_FOR_EACH_CHANGE;
    slack.compute(
        item,
        (unused, old) ->
            changes > 1 && (old != null || slack.size() < MOST_POPULAR_ITEMS) ? changes : null);
    boolean wasLive = live.contains(item);
    boolean wasMinor = minor.contains(item);
    stopWaiting(item);
    if (!changedSinceLastStart.contains(item)) {
      pairs.unsentItems().mark(item, false);
    } else if (wasMinor || changes > 1) {
      minor.add(item);
    } else if (wasLive) {
      live.add(item);
    } else {
      major.put(item, 0);
    }
    if (!listing && item.equals(lastListed)) {
      lastListed = null;
    }
  }
}
