package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.pairs.PairWindow;
import io.medley.topology.learning.FeedbackRecorder;
import io.medley.topology.learning.PairCounter;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.learning.WindowKeeper;
import io.medley.topology.plan.Batches;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToShard;
import io.medley.topology.plan.ToShard.Window;
import io.medley.topology.schedule.Alarm;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A split catalogue's feedback on one partition of users. The partition turns its users' histories
 * into windows for the shards that sum them, and sends the owner histories to learn from.
 */
final class SplitFeedback implements WindowKeeper {
  private static final long MILLIS_BETWEEN_COUNTS = 200;

  private final String catalog;
  private final UserContext partition;
  private final PairCounter pairs;
  private final FeedbackRecorder recorder;
  private final Map<Integer, Batches<Window>> windows = new HashMap<>();
  private Plan plan;
  private boolean announced;
  private int unreported;
  private long nextCountAt;
  private @Nullable HistorySender sender;

  SplitFeedback(String catalog, Plan plan, UserContext partition) {
    this.catalog = catalog;
    this.plan = plan;
    this.partition = partition;
    pairs =
        new PairCounter(
            catalog,
            partition.histories,
            new StoredPairs(partition.pairs.in(catalog)),
            rules(),
            this);
    recorder = new FeedbackRecorder(partition.histories, pairs, count -> unreported += count);
  }

  Plan plan() {
    return plan;
  }

  void follow(Plan next) {
    plan = next;
  }

  /** As {@link FeedbackRecorder#take}. */
  boolean take(Key user, byte @Nullable [] reaction) {
    boolean changed = recorder.take(user, reaction, partition.rulesOf(catalog));
    windows.values().forEach(Batches::flush);
    return changed;
  }

  /** Begins to answer the owner's request for histories, in place of any earlier one. */
  void sendHistories(byte[] request) {
    sender = new HistorySender(catalog, ByteBuffer.wrap(request).getLong(), partition);
  }

  /** Returns when to be called again. */
  long advance(long now) {
    pairs.advance(rules(), now);
    windows.values().forEach(Batches::flush);
    if (!announced || (unreported > 0 && now >= nextCountAt)) {
      // A count that was not yet sent is lost in a restart, so a start counts as one change.
      partition.outbox.toOwner(
          catalog, new ToOwner.FeedbackChanged(Math.max(1, unreported), !announced));
      announced = true;
      unreported = 0;
      nextCountAt = now + MILLIS_BETWEEN_COUNTS;
    }
    if (sender != null && !sender.sendSome()) {
      sender = null;
    }
    return sender != null
        ? now + Alarm.TICK_MILLIS
        : Math.min(pairs.wakeAt(now), unreported > 0 ? nextCountAt : Alarm.NEVER);
  }

  /** The counts are spread over all partitions, so they never move when the items do. */
  @Override
  public void put(String item, String pseudonym, @Nullable PairWindow window, boolean major) {
    byte[] bytes = window == null ? null : PairFormats.write(window);
    windows
        .computeIfAbsent(
            Placement.shardOf(item, partition.settings.partitions()),
            shard ->
                new Batches<>(
                    some -> partition.outbox.toShard(catalog, shard, new ToShard.Windows(some))))
        .add(
            new Window(item, pseudonym, bytes, major),
            item,
            pseudonym.length() + (bytes == null ? 0 : bytes.length));
  }

  private FeedbackRules rules() {
    String scale = plan.ratingScale();
    return partition.rulesOf(catalog).orScale(scale == null ? null : RatingScale.parse(scale));
  }
}
