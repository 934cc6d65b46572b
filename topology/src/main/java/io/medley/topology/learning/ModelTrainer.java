package io.medley.topology.learning;

import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.limits.Backoff;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.model.LogSummary;
import io.medley.solvers.personal.model.ModelReport;
import io.medley.solvers.personal.model.Scorers;
import io.medley.topology.TopologySettings;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides when one catalogue's model is learned again or dropped, and stores each new one. */
@Internal
public final class ModelTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(ModelTrainer.class);
  private static final long POLL_MILLIS = 50;
  private static final Backoff REST = Backoff.times(4).atLeast(250);

  /**
   * The wait is {@code learning.interval / (1 + SPEED_UP * share)}, for the share of new feedback.
   */
  private static final double SPEED_UP = 200;

  /** A bulk load has ended when a model lacks this share of the feedback, and no more has come. */
  private static final double SHARE_AFTER_A_LOAD = 0.25;

  private static final long QUIET_MILLIS_AFTER_A_LOAD = 2_000;

  /** A model in its stored form. It is loaded from that, just as after a restart. */
  private record Result(long pairs, LogSummary summary, Scorers scorers, byte[] bytes) {
    Result(Model model) {
      this(model.pairs(), model.summary(), model.scorers(), model.toBytes());
    }
  }

  private final String catalog;
  private final LearnedCatalog items;
  private final LearningInput input;
  private final SolverPool pool;
  private final long intervalMillis;
  private final Consumer<List<byte[]>> onNewModel;
  private final StoredModel stored;
  private final ModelLoader loader;

  private boolean anyFeedback;
  private long pairs;
  private Scorers scorers;
  private LogSummary summary;
  private @Nullable Instant learnedAt;
  private long feedbackChanges;
  private long itemChanges;
  private long endedAt;
  private long restMillis;
  private boolean feedbackSinceLastLook;
  private long lastFeedbackAt;
  private boolean failed;
  private boolean fetching;
  private @Nullable Job<Result> job;

  /**
   * Gives the items the stored model's vectors.
   *
   * @param onNewModel is given each new model, in its stored parts
   */
  public ModelTrainer(
      String catalog,
      LearnedCatalog items,
      LearningInput input,
      StoredModel stored,
      SolverPool pool,
      TopologySettings settings,
      Consumer<List<byte[]>> onNewModel) {
    this.catalog = catalog;
    this.items = items;
    this.input = input;
    this.stored = stored;
    this.pool = pool;
    this.intervalMillis = settings.learningInterval().toMillis();
    this.onNewModel = onNewModel;
    loader = new ModelLoader(items, pool);
    Model model = stored.read();
    pairs = model.pairs();
    scorers = model.scorers();
    summary = model.summary();
    items.use(pairs == 0 ? null : model);
    anyFeedback = input.mayHaveAny();
    // Nothing says whether the stored model is up to date. If it is, learning gives the same bytes.
    feedbackChanges = anyFeedback || pairs > 0 ? pairs + 1 : 0;
  }

  /** Notes that this many reactions have come or been erased. */
  public void afterFeedback(int count) {
    anyFeedback |= count > 0;
    feedbackChanges += count;
    feedbackSinceLastLook |= count > 0;
  }

  /** All feedback may now weigh differently, so the model is learned again soon. */
  public void afterChangeOfRules() {
    feedbackChanges += anyFeedback ? pairs + 1 : 0;
  }

  /** Notes that items have been put or removed. The model also learns from labels and features. */
  public void afterItemChanges(int count) {
    itemChanges += anyFeedback ? count : 0;
  }

  /** Collects a finished run or starts one that is due, and says whether a new model is in use. */
  public boolean advance(long now) {
    if (feedbackSinceLastLook) {
      feedbackSinceLastLook = false;
      lastFeedbackAt = now;
    }

    boolean changed = loader.collect() != null;
    if (job != null) {
      changed |= job.isDone() && collect(job, now);
    } else if (fetching || nextRunAt() <= now) {
      changed |= start();
    }
    return changed;
  }

  public long wakeAt(long now) {
    if (loader.isLoading()) {
      return now + Alarm.TICK_MILLIS;
    }
    return job == null && !fetching ? nextRunAt() : now + POLL_MILLIS;
  }

  /** Of the newest model; null without one, or if it is of a release that kept no such figures. */
  public @Nullable ModelReport report() {
    return summary.events() == 0 ? null : ModelReport.of(summary, scorers, learnedAt);
  }

  /** Whether the catalogue has feedback, or has a model to drop. */
  public boolean isNeeded() {
    return pairs > 0 || (anyFeedback && input.mayHaveAny());
  }

  public void stop() {
    loader.stop();
    if (job != null) {
      job.cancel();
      job = null;
    }
  }

  private long nextRunAt() {
    int size = items.sent().size();
    if (feedbackChanges + itemChanges == 0 || (size == 0 && pairs == 0)) {
      return Alarm.NEVER;
    }
    double share =
        (double) feedbackChanges / Math.max(1, pairs)
            + (double) itemChanges / Math.max(size, pairs);
    long wait = (long) (intervalMillis / (1 + SPEED_UP * share));
    long rested = endedAt + restMillis;
    if (!failed && feedbackChanges >= SHARE_AFTER_A_LOAD * pairs) {
      rested = Math.min(rested, Math.max(endedAt, lastFeedbackAt) + QUIET_MILLIS_AFTER_A_LOAD);
    }
    return Math.max(endedAt + wait, rested);
  }

  /** Returns whether the model has changed already. */
  private boolean start() {
    if (!fetching) {
      feedbackChanges = 0;
      itemChanges = 0;
    }
    LearningInput.Reactions reactions = input.fetch();
    fetching = reactions == null;
    if (reactions == null) {
      return false;
    }
    anyFeedback &= feedbackChanges > 0 || input.mayHaveAny();
    if (items.sent().size() == 0) {
      // Nothing is learned without items, so the last model would keep what erased users taught it.
      return replace(new Result(Model.EMPTY));
    }
    Snapshot snapshot = items.sent().snapshot();
    FeedbackRules rules = items.rules();
    RatingScale scale = items.appliedRules().scale();
    Scorers inUse = scorers;
    job =
        pool.submit(
            Lane.LEARNING,
            () -> new Result(Learner.learn(reactions.interactions(rules, scale), snapshot, inUse)));
    return false;
  }

  private boolean collect(Job<Result> done, long now) {
    job = null;
    endedAt = now;
    restMillis = REST.after(done.spent().toMillis());
    failed = false;
    Result result;
    try {
      result = done.result();
    } catch (ExecutionException e) {
      LOG.warn("Learning failed for {}; its last model stands", Text.quoted(catalog), e.getCause());
      feedbackChanges++;
      restMillis = Math.max(restMillis, intervalMillis);
      failed = true;
      return false;
    }
    learnedAt = Instant.ofEpochMilli(now);
    return replace(result);
  }

  /** Stores, sends and loads a model that is new, and returns whether it is in use already. */
  private boolean replace(Result result) {
    if (Arrays.equals(result.bytes(), stored.bytes())) {
      return false;
    }
    onNewModel.accept(stored.write(result.bytes()));
    pairs = result.pairs();
    scorers = result.scorers();
    summary = result.summary();
    if (pairs > 0) {
      loader.load(result.bytes());
      return false;
    }
    loader.stop();
    items.use(null);
    return true;
  }
}
