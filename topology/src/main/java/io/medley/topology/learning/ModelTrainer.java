package io.medley.topology.learning;

import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.topology.TopologySettings;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores one catalogue's feedback, and decides when its model is learned again or dropped. */
@Internal
public final class ModelTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(ModelTrainer.class);
  private static final long POLL_MILLIS = 50;
  private static final long SHORTEST_REST_MILLIS = 250;

  /** After a run, wait this many times as long as it took. */
  private static final int REST_FACTOR = 4;

  /**
   * The wait is {@code learning.interval / (1 + SPEED_UP * share)}, for the share of new feedback.
   */
  private static final double SPEED_UP = 200;

  private record Result(Model model, byte[] bytes) {}

  private final String catalog;
  private final LearnedCatalog items;
  private final Histories histories;
  private final SolverPool pool;
  private final long intervalMillis;
  private final Consumer<List<byte[]>> onNewModel;
  private final StoredModel stored;

  private boolean anyFeedback;
  private long pairs;
  private long changes;
  private long endedAt;
  private long restMillis;
  private @Nullable Job<Result> job;

  /**
   * Gives the items the stored model's vectors.
   *
   * @param onNewModel is given each new model, in its stored parts
   */
  public ModelTrainer(
      String catalog,
      LearnedCatalog items,
      Histories histories,
      StoredModel stored,
      SolverPool pool,
      TopologySettings settings,
      Consumer<List<byte[]>> onNewModel) {
    this.catalog = catalog;
    this.items = items;
    this.histories = histories;
    this.stored = stored;
    this.pool = pool;
    this.intervalMillis = settings.learningInterval().toMillis();
    this.onNewModel = onNewModel;
    use(stored.read());
    anyFeedback = histories.anyIn(catalog);
    // Nothing says whether the stored model is up to date. If it is, learning gives the same bytes.
    changes = anyFeedback || pairs > 0 ? pairs + 1 : 0;
  }

  /** Null erases the user. */
  public void take(Key user, byte @Nullable [] reaction) {
    if (reaction == null) {
      changes += histories.erase(user);
    } else if (histories.add(user, Histories.fromBytes(reaction))) {
      anyFeedback = true;
      changes++;
    }
  }

  /**
   * Called before an item is put. New labels call for learning: the model has each label's mean
   * vector.
   */
  public void beforePut(CatalogItem item) {
    if (anyFeedback && item.features().length == 0) {
      CatalogItem old = items.sent().get(item.id());
      changes += old != null && old.labels().equals(item.labels()) ? 0 : 1;
    }
  }

  /** All feedback may now weigh differently, so the model is learned again soon. */
  public void afterChangeOfRules() {
    changes += anyFeedback ? pairs + 1 : 0;
  }

  public void afterRemoval() {
    changes += anyFeedback ? 1 : 0;
  }

  /** Collects a finished run or starts one that is due, and says whether the model changed. */
  public boolean advance(long now) {
    if (job != null) {
      return job.isDone() && collect(job, now);
    }
    if (wakeAt(now) <= now) {
      changes = 0;
      if (!items.needsFeatures()) {
        // An unused model is not learned again, so it would keep what erased users had taught it.
        return replace(new Result(Model.EMPTY, Model.EMPTY.toBytes()));
      }
      Snapshot labelled = items.sent().snapshot();
      job = pool.submit(Lane.LEARNING, () -> learn(labelled));
    }
    return false;
  }

  public long wakeAt(long now) {
    if (job != null) {
      return now + POLL_MILLIS;
    }
    if (changes == 0 || (!items.needsFeatures() && pairs == 0)) {
      return Alarm.NEVER;
    }
    double share = (double) changes / Math.max(1, pairs);
    long wait = (long) (intervalMillis / (1 + SPEED_UP * share));
    return endedAt + Math.max(wait, restMillis);
  }

  /** Whether a run is under way, or a stored model is out of date. */
  public boolean hasWork() {
    return job != null || (changes > 0 && pairs > 0);
  }

  public void stop() {
    if (job != null) {
      job.cancel();
      job = null;
    }
  }

  /** The only method that runs on a solver thread. */
  private Result learn(Snapshot labelled) {
    Model model = Learner.learn(histories.interactions(catalog), labelled);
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
      restMillis = Math.max(restMillis, intervalMillis);
      return false;
    }
    return replace(result);
  }

  /** Stores, sends and uses the model, unless it is the stored one, and returns whether it did. */
  private boolean replace(Result result) {
    if (Arrays.equals(result.bytes(), stored.bytes())) {
      return false;
    }
    onNewModel.accept(stored.write(result.bytes()));
    use(result.model());
    return true;
  }

  private void use(Model model) {
    pairs = model.pairs();
    items.use(pairs == 0 ? null : model);
  }
}
