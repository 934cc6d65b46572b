package io.medley.topology.users;

import io.medley.schemas.Item;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Recommender;
import io.medley.topology.Conversions;
import io.medley.topology.learning.ModelLoader;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.publish.Position;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.RequestIndex;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue's copy in the heap, which the partitions of users on one instance share. All of them
 * are sent the same updates, and the first to read one applies it here. So this copy may be ahead
 * of a partition's store, but is never behind it. Any thread may use it.
 */
final class SharedCopy {
  private final LearnedCatalog items;
  private final ModelLoader loader;
  private final NeighbourCache neighbours;
  private final RequestIndex requestIndex = new RequestIndex(this::revision, System::nanoTime);
  private volatile CopyClock clock;
  private volatile long revision;
  private @Nullable Recommender recommender;

  /** How much feedback the model in use was learned from. */
  private long pairs;

  /** Reads a partition's store, which stands at this clock. */
  SharedCopy(String name, CopyClock clock, UserContext partition) {
    this.clock = clock;
    neighbours = new NeighbourCache(partition.copies.neighbours);
    items = new LearnedCatalog(partition.settings.audienceLimit());
    items.follow(partition.rulesOf(name));
    items.usePairs(neighbours);
    loader = new ModelLoader(items, partition.pool);
    Model model = new StoredModel(partition.models.in(name)).read();
    pairs = model.pairs();
    items.use(model);
    partition.items.in(name).forEach((id, stored) -> put(id, StoredFormat.ITEM.read(stored)));
  }

  CopyClock clock() {
    return clock;
  }

  /** Makes an update's change, unless another partition has. */
  synchronized void apply(@Nullable Position position, Consumer<SharedCopy> change) {
    if (position == null || !clock.has(position)) {
      change.accept(this);
      clock = position == null ? clock : clock.with(position);
    }
  }

  /**
   * While a split catalogue changes its embedder, its shards send vectors of two lengths. Those
   * that do not fit are passed over, and the owner then has the copy made anew.
   */
  synchronized void put(String id, Item item) {
    Catalog sent = items.sent();
    if (sent.size() == 0
        || (sent.size() == 1 && sent.contains(id))
        || item.getFeatures().size() == sent.dimension()) {
      items.put(Conversions.catalogItem(id, item));
      markChanged();
    }
  }

  synchronized void remove(String id) {
    items.remove(id);
    markChanged();
  }

  synchronized void follow(FeedbackRules rules) {
    items.follow(rules);
    markChanged();
  }

  synchronized void loadModel(byte[] model) {
    loader.load(model);
  }

  /** Puts a loaded model to use, and returns whether one is still being loaded. */
  synchronized boolean isLoadingModel() {
    Model model = loader.collect();
    if (model != null) {
      pairs = model.pairs();
      markChanged();
    }
    return loader.isLoading();
  }

  synchronized long modelPairs() {
    return pairs;
  }

  /** Looks at the items, which do not change meanwhile. */
  synchronized <T> T read(Function<Catalog, T> reader) {
    return reader.apply(items.sent());
  }

  synchronized FeedbackRules appliedRules() {
    return items.appliedRules();
  }

  /** One for the default options. Those made from it share its index of the items. */
  synchronized Recommender recommender() {
    if (recommender == null) {
      recommender = items.recommender(Options.builder().build());
    }
    return recommender;
  }

  synchronized RequestIndex.Taken takeForRequests() {
    return new RequestIndex.Taken(recommender(), revision);
  }

  RequestIndex requestIndex() {
    return requestIndex;
  }

  NeighbourCache neighbours() {
    return neighbours;
  }

  long revision() {
    return revision;
  }

  synchronized void stop() {
    loader.stop();
    neighbours.clear();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // It is written only under the lock.
  private void markChanged() {
    revision++;
    recommender = null;
  }
}
