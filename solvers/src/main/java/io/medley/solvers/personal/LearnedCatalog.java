package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue whose items, if they come without features, are described by a model. Items that
 * bring features are left as they are, but for their scores when the model is trending. It is for
 * one thread.
 */
public final class LearnedCatalog {
  private final int audienceLimit;
  private final Catalog sent;
  private @Nullable Model model;
  private FeedbackRules rules = FeedbackRules.DEFAULT;
  private PairCounts pairs = PairCounts.NONE;

  /** Made when it is first asked for, and then kept in step with {@link #sent}. */
  private @Nullable Catalog described;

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

  /** As {@link Catalog#put}. */
  public void put(CatalogItem item) {
    sent.put(item);
    if (model == null || !model.changes(sent.dimension())) {
      described = null;
    } else if (described != null) {
      described.put(model.applyTo(item));
    }
  }

  /** As {@link Catalog#remove}. */
  public boolean remove(String id) {
    if (described != null) {
      described.remove(id);
    }
    return sent.remove(id);
  }

  /** As {@link Catalog#removeExpired}. */
  public List<String> removeExpired(Instant now) {
    if (described != null) {
      described.removeExpired(now);
    }
    return sent.removeExpired(now);
  }

  /** Describes the items by this model from now on; null leaves them as they were given. */
  public void use(@Nullable Model newModel) {
    model = newModel;
    described = null;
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
    if (model == null || !model.changes(sent.dimension())) {
      return sent.snapshot();
    }
    if (described == null) {
      described = model.describeAll(sent.snapshot(), audienceLimit);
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
        new ItemIndex.Contents(sent.snapshot(), snapshot(), learned, counts);
    return new Recommender(contents, options, appliedRules(), strategy);
  }
}
