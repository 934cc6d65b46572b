package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.ModelChange;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives a catalogue a new model without holding up its stream thread. A solver thread reads the
 * model and describes every item by it, while the old model stays in use.
 */
@Internal
public final class ModelLoader {
  private final LearnedCatalog items;
  private final SolverPool pool;
  private @Nullable Job<ModelChange> job;

  public ModelLoader(LearnedCatalog items, SolverPool pool) {
    this.items = items;
    this.pool = pool;
  }

  /**
   * Starts on a model, in place of any that is being loaded. The supplier runs on a solver thread.
   */
  public void load(Supplier<Model> model) {
    stop();
    ModelChange change = items.beginModelChange();
    job = pool.submit(Lane.UPKEEP, () -> change.prepare(model.get()));
  }

  public boolean isLoading() {
    return job != null;
  }

  /** Puts the model to use if it is ready, and returns it; otherwise null. */
  public @Nullable Model collect() {
    Job<ModelChange> done = job;
    if (done == null || !done.isDone()) {
      return null;
    }
    job = null;
    try {
      return items.finish(done.result());
    } catch (ExecutionException e) {
      throw new IllegalStateException("a model could not be loaded: " + e.getCause(), e);
    }
  }

  public void stop() {
    if (job != null) {
      job.cancel();
      job = null;
    }
  }
}
