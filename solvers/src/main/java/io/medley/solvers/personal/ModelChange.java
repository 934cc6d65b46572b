package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * The slow part of giving a {@link LearnedCatalog} a new model, for another thread to do. It comes
 * from {@link LearnedCatalog#beginModelChange}, and goes back to {@link LearnedCatalog#finish}.
 */
@Internal
public final class ModelChange {
  private final Snapshot items;
  private final int audienceLimit;
  private Model model = Model.EMPTY;
  private @Nullable Catalog described;

  ModelChange(Snapshot items, int audienceLimit) {
    this.items = items;
    this.audienceLimit = audienceLimit;
  }

  /** Describes the items by the model, where they need it, and returns this object. */
  public ModelChange prepare(Model newModel) {
    model = newModel;
    if (items.size() > 0 && model.changes(items.dimension())) {
      described = Descriptions.of(items, model, audienceLimit);
    }
    return this;
  }

  Model model() {
    return model;
  }

  @Nullable Catalog described() {
    return described;
  }
}
