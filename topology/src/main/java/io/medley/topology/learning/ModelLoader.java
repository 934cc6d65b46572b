package io.medley.topology.learning;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.ModelChange;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Gives a catalogue a new model without holding up its stream thread. A solver thread reads the
 * model and describes every item by it, while the old model stays in use.
 */
@Internal
public final class ModelLoader {
  private static final Cache<ByteBuffer, Model> IN_USE =
      Caffeine.newBuilder().executor(Runnable::run).weakValues().build();

  private final LearnedCatalog items;
  private final SolverPool pool;
  private @Nullable Job<ModelChange> job;

  public ModelLoader(LearnedCatalog items, SolverPool pool) {
    this.items = items;
    this.pool = pool;
  }

  /** Starts on a model in its stored form, in place of any that is being loaded. */
  public void load(byte[] model) {
    stop();
    ModelChange change = items.beginModelChange();
    job = pool.submit(Lane.UPKEEP, () -> change.prepare(read(model)));
  }

  /**
   * The model in these bytes. An instance holds each model once, however many partitions use it.
   */
  static Model read(byte[] model) {
    try {
      ByteBuffer digest = ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(model));
      return IN_USE.get(digest, unused -> Model.fromBytes(model));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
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
