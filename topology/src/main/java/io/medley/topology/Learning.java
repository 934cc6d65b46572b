package io.medley.topology;

import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.topology.SolverPool.Job;
import io.medley.topology.SolverPool.Lane;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One catalogue's feedback, and when its model is learned again. */
final class Learning {
  private static final Logger LOG = LoggerFactory.getLogger(Learning.class);
  private static final long POLL_MILLIS = 50;
  private static final long SHORTEST_REST_MILLIS = 250;

  /** Learning rests this many times as long as it worked. */
  private static final int REST_FACTOR = 4;

  /** The wait halves when one part in this many of the feedback is new. */
  private static final double HASTE = 200;

  private record Result(Model model, byte[] bytes) {}

  private final String catalog;
  private final LearnedCatalog items;
  private final Mirror mirror;
  private final Shard shard;
  private final StoredModel stored;

  private boolean anyFeedback;
  private long pairs;
  private long changes;
  private long endedAt;
  private long restMillis;
  private @Nullable Job<Result> job;

  Learning(String catalog, LearnedCatalog items, Mirror mirror, Shard shard) {
    this.catalog = catalog;
    this.items = items;
    this.mirror = mirror;
    this.shard = shard;
    stored = shard.stores().model(catalog);
    use(stored.read());
    anyFeedback = shard.stores().histories().anyIn(catalog);
    // Nothing says whether the stored model is up to date. If it is, learning gives the same bytes.
    changes = anyFeedback || pairs > 0 ? pairs + 1 : 0;
  }

  /** Null erases the user. */
  void take(Key user, byte @Nullable [] reaction) {
    Histories histories = shard.stores().histories();
    if (reaction == null) {
      changes += histories.erase(user);
    } else if (histories.add(user, Histories.fromBytes(reaction))) {
      anyFeedback = true;
      changes++;
    }
  }

  /** Called before an item is put: the model holds the mean vector of each label. */
  void beforePut(CatalogItem item) {
    if (anyFeedback && item.features().length == 0) {
      CatalogItem old = items.sent().get(item.id());
      changes += old != null && old.labels().equals(item.labels()) ? 0 : 1;
    }
  }

  void afterRemoval() {
    changes += anyFeedback ? 1 : 0;
  }

  /** Collects a finished run or starts one that is due, and says whether the model changed. */
  boolean advance(long now) {
    if (job != null) {
      return job.isDone() && collect(job, now);
    }
    if (wakeAt(now) <= now) {
      Snapshot labelled = items.sent().snapshot();
      job = shard.pool().submit(Lane.LEARNING, () -> learn(labelled));
      changes = 0;
    }
    return false;
  }

  long wakeAt(long now) {
    if (job != null) {
      return now + POLL_MILLIS;
    }
    if (changes == 0 || !items.needsFeatures()) {
      return Alarm.NEVER;
    }
    double share = (double) changes / Math.max(1, pairs);
    long wait = (long) (shard.settings().learningInterval.toMillis() / (1 + HASTE * share));
    return endedAt + Math.max(wait, restMillis);
  }

  boolean isRunning() {
    return job != null;
  }

  void stop() {
    if (job != null) {
      job.cancel();
      job = null;
    }
  }

  /** The only method that runs on a solver thread. */
  private Result learn(Snapshot labelled) {
    Model model = Learner.learn(shard.stores().histories().interactions(catalog), labelled);
    return new Result(model, model.toBytes());
  }

  private boolean collect(Job<Result> done, long now) {
    job = null;
    endedAt = now;
    restMillis = Math.max(SHORTEST_REST_MILLIS, REST_FACTOR * done.spent().toMillis());
    Result result;
    try {
      result = done.result();
    } catch (ExecutionException e) {
      LOG.warn(
          "Learning failed for {}; its last vectors stand", Text.quoted(catalog), e.getCause());
      changes++;
      restMillis = Math.max(restMillis, shard.settings().learningInterval.toMillis());
      return false;
    }
    if (Arrays.equals(result.bytes(), stored.bytes())) {
      return false;
    }
    mirror.model(stored.write(result.bytes()));
    use(result.model());
    return true;
  }

  private void use(Model model) {
    pairs = model.pairs();
    items.use(pairs == 0 ? null : model);
  }
}
