package io.medley.topology.split;

import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Model;
import io.medley.topology.learning.ModelLoader;
import io.medley.topology.learning.StoredModel;

/** The owner's model on one shard, which needs it to describe items that bring no features. */
final class ShardModel {
  private final LearnedCatalog items;
  private final StoredModel stored;
  private final ModelLoader loader;

  ShardModel(PartContext part, LearnedCatalog items) {
    this.items = items;
    stored = new StoredModel(part.table("model"));
    loader = new ModelLoader(items, part.shard().pool());
    if (exists()) {
      items.use(stored.read());
    }
  }

  void takePart(byte[] part) {
    if (stored.accept(part)) {
      loader.load(stored.bytes());
    }
  }

  /** Puts a loaded model to use, and returns whether there was one. */
  boolean collect() {

    Model model = loader.collect();
    if (model != null && model.pairs() == 0) {
      items.use(null);
    }
    return model != null;
  }

  boolean exists() {
    return !stored.parts().isEmpty() && stored.read().pairs() > 0;
  }

  boolean isLoading() {
    return loader.isLoading();
  }

  void clear() {
    stop();
    stored.clear();
    items.use(null);
  }

  void stop() {
    loader.stop();
  }
}
