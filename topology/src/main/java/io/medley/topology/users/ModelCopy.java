package io.medley.topology.users;

import io.medley.topology.learning.StoredModel;
import io.medley.topology.publish.Position;
import io.medley.topology.store.PrefixedStore;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A catalogue's model on one partition of users. It arrives in parts, and is loaded once whole. */
final class ModelCopy {
  private final String catalog;
  private final StoredModel stored;
  private final PrefixedStore loadingMarks;
  private final CopyLink link;

  /** How much feedback the model that this partition last saw in use was learned from. */
  private long pairs;

  private boolean loading;
  private boolean rulesHaveChanged;

  ModelCopy(String catalog, CopyLink link, UserContext partition) {
    this.catalog = catalog;
    this.link = link;
    stored = new StoredModel(partition.models.in(catalog));
    loadingMarks = partition.loading;
    loading = link.copy().isLoadingModel();
    pairs = link.copy().modelPairs();
  }

  /** If the last run stopped while it loaded a model, reports a drift of unknown size. */
  void afterRestore(DoubleConsumer drift) {
    if (loadingMarks.get(catalog) != null) {
      drift.accept(1);
      loadingMarks.mark(catalog, false);
    }
  }

  /** The next model will differ throughout, even if it is learned from the same feedback. */
  void afterChangeOfRules() {
    rulesHaveChanged = true;
  }

  void takePart(byte[] part, @Nullable Position position) {
    boolean whole = stored.accept(part);
    link.apply(
        position,
        copy -> {
          if (whole) {
            copy.loadModel(stored.bytes());
          }
        });
    if (whole) {
      loading = true;
      loadingMarks.mark(catalog, true);
    }
  }

  /** Once a new model is in use, reports by what share the feedback behind it has changed. */
  void advance(DoubleConsumer drift) {
    if (loading && !link.copy().isLoadingModel()) {
      loading = false;
      long now = link.copy().modelPairs();
      double share = (double) Math.abs(now - pairs) / Math.max(1, pairs);
      pairs = now;
      drift.accept(rulesHaveChanged ? 1 : Sweeps.SLIGHT_DRIFT + share);
      rulesHaveChanged = false;
      loadingMarks.mark(catalog, false);
    }
  }

  boolean isLoading() {
    return loading;
  }

  /** Whether the model that is being loaded is the first, without which sets would be poor. */
  boolean isLoadingTheFirst() {
    return loading && pairs == 0;
  }

  void clear() {
    stored.clear();
    loadingMarks.mark(catalog, false);
    loading = false;
    pairs = 0;
  }
}
