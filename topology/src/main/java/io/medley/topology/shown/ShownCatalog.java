package io.medley.topology.shown;

import io.medley.solvers.Internal;
import io.medley.solvers.limits.Backoff;
import io.medley.solvers.outcome.RateLearner;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import io.medley.topology.store.PrefixedStore;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a catalogue's owner makes of its impressions. It counts them, and has a solver thread work
 * out the rates anew while the counts change. Those are stored, so a restart changes no set.
 */
@Internal
public final class ShownCatalog {
  private static final Logger LOG = LoggerFactory.getLogger(ShownCatalog.class);
  private static final Backoff REST = Backoff.times(10).atLeast(250);
  private static final long MILLIS_BEFORE_A_RETRY = 10_000;

  /** Rates go to every instance whole, so larger ones go less often. */
  private static final int BYTES_A_MILLISECOND = 200;

  /** Hears of new rates, in the parts that they are stored in. */
  public interface Listener {
    void ratesChanged(List<byte[]> parts, int formerParts);
  }

  private record Learned(Rates rates, byte[] bytes) {}

  private final LearnedCatalog items;
  private final StoredCounts counts;
  private final OutcomeLedger ledger;
  private final StoredModel storedRates;
  private final SolverPool pool;
  private final Listener listener;
  private @Nullable Job<Learned> job;
  private boolean changed;

  /** How much feedback the model had when the rates were last begun. */
  private long feedbackPairs;

  private long restUntil;

  /** Carries on from the stores, and gives the items their rates. */
  public ShownCatalog(
      LearnedCatalog items,
      PrefixedStore store,
      OutcomeLedger ledger,
      StoredModel storedRates,
      SolverPool pool,
      Listener listener) {
    this.items = items;
    this.ledger = ledger;
    this.storedRates = storedRates;
    this.pool = pool;
    this.listener = listener;
    counts = new StoredCounts(store);
    items.useRates(storedRates.readRates());
    changed = !counts.isEmpty() || !items.rates().isEmpty();
  }

  public void take(ToOwner.OfImpressions message, long now) {
    if (message instanceof ToOwner.Shown shown) {
      counts.add(shown);
      ledger.add(shown.pseudonym(), shown.change(), now);
      changed = true;
    } else if (message instanceof ToOwner.ViewerLeft left) {
      ledger.remove(left.pseudonym(), left.erased());
    }
  }

  /** The feed with this name is new, changed or deleted. */
  public void feedChanged(String feed) {
    ledger.feedChanged(feed);
  }

  /** Collects finished rates and starts the next, and returns whether the items have new ones. */
  public boolean advance(long now) {
    boolean news = job != null && job.isDone() && collect(job, now);
    changed |= !items.rates().isEmpty() && feedbackPairs != items.feedbackPairs();
    if (job == null && changed && now >= restUntil) {
      changed = false;
      feedbackPairs = items.feedbackPairs();
      counts.flush();
      RateLearner learner = items.rateLearner();
      job =
          pool.submit(
              Lane.UPKEEP,
              () -> {
                Rates rates = counts.learn(learner);
                return new Learned(rates, rates.toBytes());
              });
    }
    return news;
  }

  public long wakeAt(long now) {
    return job != null ? now + Alarm.TICK_MILLIS : changed ? restUntil : Alarm.NEVER;
  }

  /** Whether the catalogue has impressions, or has just lost its last. */
  public boolean isNeeded() {
    return changed || job != null || !items.rates().isEmpty();
  }

  public void stop() {
    if (job != null) {
      job.cancel();
      job = null;
    }
  }

  private boolean collect(Job<Learned> done, long now) {
    job = null;
    Learned learned;
    try {
      learned = done.result();
    } catch (ExecutionException e) {
      LOG.warn(
          "Click rates could not be worked out, and will be tried again: {}",
          String.valueOf(e.getCause()));
      changed = true;
      restUntil = now + MILLIS_BEFORE_A_RETRY;
      return false;
    }
    restUntil =
        now
            + Math.max(
                REST.after(done.spent().toMillis()), learned.bytes().length / BYTES_A_MILLISECOND);
    if (storedRates.holds(learned.bytes())) {
      return false;
    }
    int formerParts = storedRates.parts().size();
    listener.ratesChanged(storedRates.write(learned.bytes()), formerParts);
    items.useRates(learned.rates());
    return true;
  }
}
