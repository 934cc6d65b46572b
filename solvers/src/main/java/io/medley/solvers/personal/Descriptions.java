package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Activity;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.threads.Cancellation;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives items the features and the scores that a model has for them. Supplied features stay. */
@Internal
public final class Descriptions {
  private record Learned(Model model) implements Activity {
    @Override
    public double recentUsers(String id, @Nullable Duration halfLife) {
      return model.recentUsers(id, halfLife);
    }

    @Override
    public long firstSeen(String id) {
      return model.firstSeen(id);
    }
  }

  private Descriptions() {}

  static void put(CatalogItem item, Model model, Catalog described) {
    boolean learned = item.features().length == 0;
    described.put(
        learned ? item.withFeatures(model.features(item.id(), item.labels())) : item,
        model.score(item.id(), Objects.requireNonNullElse(item.score(), Double.NaN)));
    described.noteLearnedVectors(learned);
  }

  /** What the model knows of users; null if that is nothing. */
  static @Nullable Activity activity(@Nullable Model model) {
    return model == null || model.pairs() == 0 ? null : new Learned(model);
  }

  /** A new catalogue of all these items. */
  public static Catalog of(Snapshot items, Model model, int audienceLimit) {
    Catalog described = new Catalog(audienceLimit);
    described.follow(activity(model));
    described.noteEmbeddedVectors(items.overview().embeddedVectors());
    for (CatalogItem item : items.items()) {
      Cancellation.check();
      put(item, model, described);
    }
    return described;
  }
}
