package io.medley.topology.view;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Recommender;
import io.medley.topology.Conversions;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.learning.ModelLoader;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.ViewKey.Kind;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One generation of a catalogue's view, in the heap. Any thread may use it. */
@Internal
public final class LoadedView implements CatalogRequests.Source {
  /**
   * The model that is in use.
   *
   * @param offset where on the views topic it ended
   * @param pairs how much feedback it was learned from
   * @param loading whether a newer one is being loaded
   */
  public record ModelInUse(long offset, long pairs, boolean loading) {}

  private final StoredView stored;
  private final EmbedderPool embedders;
  private final long generation;
  private final LearnedCatalog items;
  private final ModelLoader loader;
  private final RequestIndex requestIndex = new RequestIndex(this::revision, System::nanoTime);

  private volatile long revision;
  private volatile ModelInUse model = new ModelInUse(ViewEntries.ABSENT, 0, false);
  private long offsetOfLoadingModel;
  private @Nullable Recommender recommender;

  /** Empty, until it is filled from the disk. */
  LoadedView(StoredView stored, Views.Services services) {
    this.stored = stored;
    embedders = services.embedders();
    generation = stored.entries.generation();
    items = new LearnedCatalog(services.settings().audienceLimit());
    items.usePairs(stored::neighbours);
    loader = new ModelLoader(items, services.pool());
  }

  public long generation() {
    return generation;
  }

  /** Puts a model that has been loaded to use first. */
  public ModelInUse model() {
    if (model.loading()) {
      collectModel();
    }
    return model;
  }

  /** Looks at the items, which do not change meanwhile. */
  public synchronized <T> T read(Function<Catalog, T> reader) {
    return reader.apply(items.sent());
  }

  public synchronized FeedbackRules appliedRules() {
    return items.appliedRules();
  }

  /** One for the default options. Those made from it share its index of the items. */
  public synchronized Recommender recommender() {
    if (recommender == null) {
      items.sent().noteEmbeddedVectors(stored.embedder() != null);
      recommender = items.recommender(Options.builder().build());
    }
    return recommender;
  }

  @Override
  public String name() {
    return stored.name;
  }

  @Override
  public int itemCount() {
    return read(Catalog::size);
  }

  @Override
  public long revision() {
    return revision;
  }

  @Override
  public RequestIndex requestIndex() {
    return requestIndex;
  }

  @Override
  public synchronized RequestIndex.Taken take() {
    return new RequestIndex.Taken(recommender(), revision);
  }

  @Override
  public @Nullable Item item(String id) {
    return stored.item(id);
  }

  @Override
  public @Nullable Feed feed(String name) {
    return stored.feed(name);
  }

  /** It is read past the cache, which indexing all items would flush. */
  @Override
  public @Nullable String description(String id) {
    byte[] bytes = stored.entries.get(Kind.ITEM, id);
    return bytes == null ? null : StoredFormat.ITEM.read(bytes).getDescription();
  }

  @Override
  public float @Nullable [] embed(String text) {
    return embedders.vectorOfQuery(stored.embedder(), text);
  }

  /**
   * Null removes the item. While a catalogue changes its embedder, its shards send vectors of two
   * lengths. Those that do not fit are passed over, and the owner then begins the view anew.
   */
  synchronized void put(String id, @Nullable Item item) {
    Catalog sent = items.sent();
    if (item == null) {
      items.remove(id);
    } else if (sent.size() == 0
        || (sent.size() == 1 && sent.contains(id))
        || item.getFeatures().size() == sent.dimension()) {
      items.put(Conversions.catalogItem(id, item));
    }
    markChanged();
  }

  void readItem(String id) {
    byte[] bytes = stored.entries.get(Kind.ITEM, id);
    put(id, bytes == null ? null : StoredFormat.ITEM.read(bytes));
  }

  public synchronized Rates rates() {
    return items.rates();
  }

  synchronized void readRates() {
    items.useRates(stored.rates.readRates());
    markChanged();
  }

  synchronized void readRules() {
    items.follow(stored.rules());
    markChanged();
  }

  /** Has a solver thread load the stored model, while the last one stays in use. */
  synchronized void readModel() {
    offsetOfLoadingModel = stored.modelOffset();
    if (offsetOfLoadingModel != model.offset()) {
      loader.load(stored.model.bytes());
      model = new ModelInUse(model.offset(), model.pairs(), true);
    }
  }

  /** Uses the stored model at once, which is quick while there are no items. */
  synchronized void startWithModel() {
    long offset = stored.modelOffset();
    Model first = stored.model.read();
    items.use(first);
    model = new ModelInUse(offset, first.pairs(), false);
  }

  synchronized void stop() {
    loader.stop();
  }

  private synchronized void collectModel() {
    Model next = loader.collect();
    if (next != null) {
      model = new ModelInUse(offsetOfLoadingModel, next.pairs(), false);
      markChanged();
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // It is written only under the lock.
  private void markChanged() {
    revision++;
    recommender = null;
  }
}
