package io.medley.topology.users;

import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Model;
import io.medley.topology.learning.ModelLoader;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.store.PrefixedStore;
import java.util.function.DoubleConsumer;

/** A catalogue's model on one partition of users. It arrives in parts, and is loaded once whole. */
final class ModelCopy {
  private final String catalog;
  private final StoredModel stored;
  private final PrefixedStore loadingMarks;
  private final ModelLoader loader;

  /** How much feedback the model in use was learned from. */
  private long pairs;

  private boolean rulesHaveChanged;

  /** Gives the items the stored model. */
  ModelCopy(String catalog, LearnedCatalog items, UserContext partition) {
    this.catalog = catalog;
    stored = new StoredModel(partition.models.in(catalog));
    loadingMarks = partition.loading;
    loader = new ModelLoader(items, partition.pool);
    Model model = stored.read();
    pairs = model.pairs();
    items.use(model);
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

  void takePart(byte[] part) {
    if (stored.accept(part)) {
      byte[] bytes = stored.bytes();
      loadingMarks.mark(catalog, true);
      loader.load(() -> Model.fromBytes(bytes));
    }
  }

  /** Puts a loaded model to use, and reports by what share the feedback behind it has changed. */
  void advance(DoubleConsumer drift) {
    Model model = loader.collect();
    if (model != null) {
      double share = (double) Math.abs(model.pairs() - pairs) / Math.max(1, pairs);
      pairs = model.pairs();
      drift.accept(rulesHaveChanged ? 1 : Sweeps.SLIGHT_DRIFT + share);
      rulesHaveChanged = false;
      loadingMarks.mark(catalog, false);
    }
  }

  boolean isLoading() {
    return loader.isLoading();
  }

  /** Whether the model that is being loaded is the first, without which sets would be poor. */
  boolean isLoadingTheFirst() {
    return isLoading() && pairs == 0;
  }

  void clear() {
    stop();
    stored.clear();
    loadingMarks.mark(catalog, false);
  }

  void stop() {
    loader.stop();
  }
}
