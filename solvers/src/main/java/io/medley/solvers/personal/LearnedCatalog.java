package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.nearest.IndexKeeper;
import io.medley.solvers.outcome.RateLearner;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.personal.pairs.PairCounts;
import io.medley.solvers.personal.rank.SharedIndex;
import io.medley.solvers.personal.rank.Strategy;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.LatestIndex;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue whose items, if they come without features, are described by a model. Items that
 * bring features are left as they are, but for their scores when the model is trending. It is for
 * one thread.
 */
public final class LearnedCatalog {
  private final int audienceLimit;
  private final Catalog sent;
  private final IndexKeeper indexKeeper = new IndexKeeper();
  private final LatestIndex latestIndex = new LatestIndex();
  private @Nullable Model model;
  private FeedbackRules rules = FeedbackRules.DEFAULT;
  private PairCounts pairs = PairCounts.NONE;
  private Rates rates = Rates.NONE;

  /** Made when it is first asked for, and then kept in step with {@link #sent}. */
  private @Nullable Catalog described;

  /** The ids that have been put or removed since {@link #beginModelChange}; null outside one. */
  private @Nullable Set<String> changedMeanwhile;

  /** An empty catalogue without a model. */
  public LearnedCatalog(int audienceLimit) {
    this.audienceLimit = audienceLimit;
    sent = new Catalog(audienceLimit);
  }

  /** The items as they were given. Change them only through this object. */
  public Catalog sent() {
    return sent;
  }

  /** Whether there are items, and they have no features of their own. */
  public boolean needsFeatures() {
    return sent.size() > 0 && sent.dimension() == 0;
  }

  /** Whether selections see the items as a model describes them, and not as they were given. */
  @Internal
  public boolean isDescribed() {
    return model != null && sent.size() > 0 && model.changes(sent.dimension());
  }

  /** As {@link Catalog#put}. */
  public void put(CatalogItem item) {
    sent.put(item);
    noteChange(item.id());
    if (model == null || !isDescribed()) {
      described = null;
    } else if (described != null) {
      Descriptions.put(item, model, described);
    }
  }

  /** As {@link Catalog#remove}. */
  public boolean remove(String id) {
    if (described != null) {
      described.remove(id);
    }
    noteChange(id);
    return sent.remove(id);
  }

  /** As {@link Catalog#removeExpired}. */
  public List<String> removeExpired(Instant now) {
    if (described != null) {
      described.removeExpired(now);
    }
    List<String> expired = sent.removeExpired(now);
    expired.forEach(this::noteChange);
    return expired;
  }

  /** Describes the items by this model from now on; null leaves them as they were given. */
  public void use(@Nullable Model newModel) {
    model = newModel;
    sent.follow(Descriptions.activity(newModel));
    described = null;
    changedMeanwhile = null;
  }

  /** Begins what {@link #use} does, for another thread to carry on. Items may change meanwhile. */
  @Internal
  public ModelChange beginModelChange() {
    changedMeanwhile = new HashSet<>();
    return new ModelChange(sent.snapshot(), audienceLimit);
  }

  /**
   * Uses the model of the change that was begun last, and returns it. The cost is that of the items
   * that have changed meanwhile.
   */
  @Internal
  public Model finish(ModelChange prepared) {
    Set<String> changed = Objects.requireNonNull(changedMeanwhile, "no change has been begun");
    use(prepared.model());
    Catalog ready = prepared.described();
    if (ready != null && isDescribed()) {
      for (String id : changed) {
        CatalogItem item = sent.get(id);
        if (item == null) {
          ready.remove(id);
        } else {
          Descriptions.put(item, prepared.model(), ready);
        }
      }
      described = ready;
    }
    return prepared.model();
  }

  /** The recommenders that are made from now on read these counts, as they are at each call. */
  @Internal
  public void usePairs(PairCounts counts) {
    pairs = counts;
  }

  /** The counts that were last given to {@link #usePairs}. */
  @Internal
  public PairCounts pairs() {
    return pairs;
  }

  /** The recommenders that are made from now on go by these click rates. */
  @Internal
  public void useRates(Rates newRates) {
    rates = newRates;
  }

  /** The rates that were last given to {@link #useRates}. */
  @Internal
  public Rates rates() {
    return rates;
  }

  /** How much feedback the model was learned from; see {@link Model#pairs}. */
  @Internal
  public long feedbackPairs() {
    return model == null ? 0 : model.pairs();
  }

  /** A learner of click rates for the items as they are now. Another thread may use it. */
  @Internal
  public RateLearner rateLearner() {
    Model learned = Objects.requireNonNullElse(model, Model.EMPTY);
    return new RateLearner(
        sent.snapshot(), feedbackPairs(), id -> learned.users(id) > 0 || learned.isUnliked(id));
  }

  /** Reads feedback by these rules in the recommenders that are made from now on. */
  public void follow(FeedbackRules newRules) {
    rules = newRules;
  }

  /** The rules that were last given to {@link #follow}, or the defaults. */
  public FeedbackRules rules() {
    return rules;
  }

  /** The rules as they are applied: unless they name a rating scale, with the model's. */
  @Internal
  public FeedbackRules appliedRules() {
    return rules.orScale(model == null ? null : model.scale());
  }

  /** The items as selections see them. */
  public Snapshot snapshot() {
    if (model == null || !isDescribed()) {
      return sent.snapshot();
    }
    if (described == null) {
      described = Descriptions.of(sent.snapshot(), model, audienceLimit);
    }
    return described.snapshot();
  }

  /** Personal sets from the items as they are now. This call is cheap. */
  public Recommender recommender(Options options) {
    return recommender(options, Strategy.DEFAULT);
  }

  /** As {@link #recommender(Options)}, with other retrievers or another ranker. */
  @Internal
  public Recommender recommender(Options options, Strategy strategy) {
    Model learned = Objects.requireNonNullElse(model, Model.EMPTY);
    PairCounts counts = pairs.equals(PairCounts.NONE) ? learned.counts() : pairs;
    ItemIndex.Contents contents =
        new ItemIndex.Contents(sent.snapshot(), snapshot(), learned, counts, indexKeeper, rates);
    return new Recommender(
        new SharedIndex(contents, appliedRules(), strategy, latestIndex), options);
  }

  private void noteChange(String id) {
    if (changedMeanwhile != null) {
      changedMeanwhile.add(id);
    }
  }
}
