package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.threads.Cancellation;
import java.util.Objects;

/** Gives items the features and the scores that a model has for them. Supplied features stay. */
@Internal
public final class Descriptions {
  private Descriptions() {}

  static void put(CatalogItem item, Model model, Catalog described) {
    described.put(
        item.features().length == 0
            ? item.withFeatures(model.features(item.id(), item.labels()))
            : item,
        model.score(item.id(), Objects.requireNonNullElse(item.score(), Double.NaN)));
  }

  /** A new catalogue of all these items. */
  public static Catalog of(Snapshot items, Model model, int audienceLimit) {
    Catalog described = new Catalog(audienceLimit);
    for (CatalogItem item : items.items()) {
      Cancellation.check();
      put(item, model, described);
    }
    return described;
  }
}
