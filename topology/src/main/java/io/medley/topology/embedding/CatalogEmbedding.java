package io.medley.topology.embedding;

import io.medley.embedders.Embedders;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.Conversions;
import io.medley.topology.embedding.StoredVectors.State;
import io.medley.topology.embedding.StoredVectors.Vector;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredItem;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts a catalogue's items into memory, and gives vectors to those that bring none. Such an item is
 * there at once, with its last vector or a blank one, and the new vector follows.
 *
 * <p>No mark says that a vector is owed: it is owed if the stored one is of another model or
 * another text. So a restart finds exactly the work that was left. It is for the stream thread.
 */
@Internal
public final class CatalogEmbedding {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogEmbedding.class);
  private static final long POLL_MILLIS = 20;

  /** How long the feeds wait for a catalogue's first vectors. */
  private static final long PATIENCE_MILLIS = 5_000;

  /** The rest of the catalogue, as its embedding needs to know it. */
  public interface Owner {
    /** Whether users have reacted to the items, so that features can be learned from that. */
    boolean hasFeedback();

    /** One item has a new vector. */
    void vectorChanged(String id);

    /** The items have been put into memory anew, with vectors of another kind or with none. */
    void allVectorsChanged();
  }

  private final String catalog;
  private final LearnedCatalog items;
  private final PrefixedStore storedItems;
  private final StoredVectors stored;
  private final EmbedderPool pool;
  private final Owner owner;
  private final ProgressLog progress;
  private final EmbedderFit fit;

  // The items without features of their own. It is empty while the space is NONE.
  private final Set<String> embedded = new HashSet<>();

  private DefaultEmbedding unasked;
  private boolean isShard;
  private @Nullable VectorShape elsewhere;
  private volatile VectorSpace space;
  private EmbeddingQueue queue;
  private volatile @Nullable String setting;
  private @Nullable String problem;

  // NEVER from a start or a change of space until the next advance, which knows the time.
  private long feedsWaitUntil = Alarm.NEVER;

  /**
   * Reads the stored state.
   *
   * @param storedItems the catalogue's items by id, which the caller keeps in step
   * @param store the shard's store for vectors
   */
  public CatalogEmbedding(
      String catalog,
      LearnedCatalog items,
      PrefixedStore storedItems,
      PrefixedStore store,
      EmbedderPool pool,
      Owner owner) {
    this.catalog = catalog;
    this.items = items;
    this.storedItems = storedItems;
    this.pool = pool;
    this.owner = owner;
    stored = new StoredVectors(catalog, store);
    progress = new ProgressLog(catalog);
    fit = new EmbedderFit(items::sent, embedded::size);
    State state = stored.state();
    unasked = state.unasked();
    space = state.space();
    queue = new EmbeddingQueue(catalog, space, pool, this::storedItem);
  }

  /** Uses the embedder that the catalogue's settings name, if any, from the next advance on. */
  public void follow(@Nullable String embedSetting) {
    setting = embedSetting;
    problem = null;
  }

  /** Why the items that are here now cannot go over to this embedder, or null. */
  public @Nullable String whyUnusable(String name) {
    VectorSpace wanted = spaceOf(name);
    String obstacle = whyUnavailable(name);
    return wanted == null || obstacle != null ? obstacle : fit.whyBlank(wanted, false);
  }

  /** Puts an item that is already in the store. */
  public void restore(String id, Item item) {
    place(Conversions.catalogItem(id, item), item);
    fit.note(id, item);
  }

  /**
   * Puts an item that the caller then stores.
   *
   * @throws IllegalArgumentException if its features are not as long as those of the others
   */
  public void put(CatalogItem converted, Item item) {
    if (converted.features().length == 0) {
      decideUnasked(item);
      if (space.isNone()) {
        moveTo(bestSpace());
      }
    }
    place(converted, item);
    fit.note(converted.id(), item);
  }

  /** Called once an item has left the catalogue. */
  public void forget(String id) {
    fit.forget(id);
    dropVector(id);
    if (items.sent().size() == 0) {
      save(DefaultEmbedding.NEVER_EMBEDS, space);
      problem = null;
    }
  }

  /** Uses the vectors that are ready, starts on more, and returns when to be called again. */
  public long advance(long now) {
    queue.collect(now, this::use);
    if (items.needsFeatures() || !embedded.isEmpty()) {
      moveTo(bestSpace());
    }
    boolean working = queue.size() > 0 && space.equals(pool.space(space.setting()));
    if (working) {
      queue.dispatch(now);
    }
    feedsWaitUntil = working ? Math.min(feedsWaitUntil, now + PATIENCE_MILLIS) : 0;
    progress.update(space.model(), embedded.size(), working ? queue.size() : 0, now);
    return working ? now + POLL_MILLIS : Alarm.NEVER;
  }

  /** Whether the first vectors are on their way, so that a set chosen now would soon be undone. */
  public boolean feedsShouldWait(long now) {
    return now < feedsWaitUntil;
  }

  /**
   * A search text's vector. It is made on the caller's thread, which may be any.
   *
   * @throws InvalidValueException if the catalogue has no embedder of text
   */
  public float[] vectorOfQuery(String text) {
    return pool.vectorOfQuery(embedderOfQueries(), text);
  }

  /** The embedder that is in use, or else the one that is named. Any thread may ask. */
  public @Nullable String embedderOfQueries() {
    VectorSpace inUse = space;
    return inUse.isNone() ? setting : inUse.setting();
  }

  /** The kind of vectors that the items have; null without items. */
  public @Nullable VectorShape shape() {
    return items.sent().size() == 0
        ? null
        : new VectorShape(
            items.sent().dimension(), space.isNone() ? null : space.setting(), model(), unasked);
  }

  /** For one shard of a split catalogue: does what the others do where no embedder is named. */
  public void followOtherShards(@Nullable VectorShape theirs) {
    isShard = true;
    elsewhere = theirs;
    if (theirs != null
        && theirs.unasked() != DefaultEmbedding.AWAITS_A_DESCRIPTION
        && items.sent().size() > 0) {
      save(theirs.unasked(), space);
    }
  }

  /** The item's vector as it is stored, to go with the item to another shard; or null. */
  public byte @Nullable [] storedVector(String id) {
    return embedded.contains(id) ? stored.bytes(id) : null;
  }

  /** Takes another shard's {@link #storedVector}, before the item is put. */
  public void takeVector(String id, byte[] vector) {
    stored.putBytes(id, vector);
  }

  /** The name of the model that makes the vectors, or null. */
  public @Nullable String model() {
    return space.isNone() ? null : space.model();
  }

  /** How many items are owed a vector. */
  public int waiting() {
    return queue.size();
  }

  /** Why the embedder that was asked for is not the one in use, or null. */
  public @Nullable String problem() {
    return problem;
  }

  public void stop() {
    queue.stop();
  }

  private void decideUnasked(Item item) {
    boolean first = items.sent().size() == 0 && elsewhere == null;
    DefaultEmbedding next =
        items.sent().size() > 0
            ? unasked
            : elsewhere == null ? DefaultEmbedding.AWAITS_A_DESCRIPTION : elsewhere.unasked();
    String description = item.getDescription();
    if (next == DefaultEmbedding.AWAITS_A_DESCRIPTION
        && description != null
        && !description.isBlank()) {
      boolean learns = !first && space.isNone() && owner.hasFeedback();
      next = learns ? DefaultEmbedding.NEVER_EMBEDS : DefaultEmbedding.EMBEDS_TEXT;
    }
    save(next, space);
  }

  /**
   * The space that is asked for. Where that would give blank vectors it is the default one, and
   * where it cannot be had at all, the present one.
   */
  private VectorSpace bestSpace() {
    String byDefault = unasked == DefaultEmbedding.EMBEDS_TEXT ? EmbedderPool.TEXT : Embedders.NONE;
    String name = Objects.requireNonNullElse(setting, byDefault);
    VectorSpace wanted = spaceOf(name);
    String obstacle = whyUnavailable(name);
    if (wanted == null || obstacle != null) {
      report(obstacle);
      return space;
    }
    // Once an embedder is in use it takes less to keep it, so that the vectors do not flip to and
    // fro. Shards see only some of the items, and must agree.
    boolean oneWillDo = isShard || name.equals(space.setting());
    boolean agreed = elsewhere != null && name.equals(elsewhere.embedder());
    String blank = setting == null || agreed ? null : fit.whyBlank(wanted, oneWillDo);
    if (blank != null) {
      report(blank);
      return Objects.requireNonNull(spaceOf(byDefault));
    }
    boolean standIn = name.equals(EmbedderPool.TEXT) && !wanted.model().equals(name);
    report(standIn ? "ONNX Runtime cannot load here, so 'words' stands in for 'text'" : null);
    return wanted;
  }

  private @Nullable VectorSpace spaceOf(String name) {
    return name.equals(Embedders.NONE) ? VectorSpace.NONE : pool.space(name);
  }

  private @Nullable String whyUnavailable(String name) {
    VectorSpace wanted = spaceOf(name);
    if (wanted == null) {
      return pool.whyUnknown(name);
    }
    return wanted.equals(space) ? null : fit.whyWrongLength(wanted, name);
  }

  private void report(@Nullable String newProblem) {
    if (newProblem != null && !newProblem.equals(problem)) {
      LOG.warn("{}: {}", Text.quoted(catalog), newProblem);
    }
    problem = newProblem;
  }

  private void moveTo(VectorSpace next) {
    if (next.equals(space)) {
      return;
    }
    boolean anyToChange = items.needsFeatures() || !embedded.isEmpty();
    save(unasked, next);
    queue.stop();
    queue = new EmbeddingQueue(catalog, next, pool, this::storedItem);
    feedsWaitUntil = items.sent().size() == 0 || anyToChange ? Alarm.NEVER : 0;
    if (anyToChange) {
      if (next.isNone()) {
        stored.removeAll();
      }
      embedded.clear();
      storedItems.keys().forEach(items::remove);
      storedItems.forEach((id, bytes) -> restore(id, StoredItem.read(bytes)));
      owner.allVectorsChanged();
    }
  }

  private void place(CatalogItem converted, Item item) {
    String id = converted.id();
    if (converted.features().length > 0 || space.isNone()) {
      items.put(converted);
      dropVector(id);
      return;
    }
    Vector last = stored.get(id);
    if (last != null && !last.model().equals(space.model())) {
      last = null;
    }
    items.put(converted.withFeatures(last == null ? new float[space.dimension()] : last.values()));
    embedded.add(id);
    long fingerprint = space.fingerprint(item);
    if (last != null && last.fingerprint() == fingerprint) {
      queue.remove(id);
    } else {
      queue.add(id, fingerprint);
    }
  }

  private void use(String id, Vector vector) {
    stored.put(id, vector);
    items.put(Objects.requireNonNull(items.sent().get(id)).withFeatures(vector.values()));
    owner.vectorChanged(id);
  }

  private void dropVector(String id) {
    if (embedded.remove(id)) {
      queue.remove(id);
      stored.remove(id);
      if (embedded.isEmpty()) {
        moveTo(VectorSpace.NONE);
      }
    }
  }

  private void save(DefaultEmbedding newUnasked, VectorSpace newSpace) {
    if (newUnasked != unasked || !newSpace.equals(space)) {
      unasked = newUnasked;
      space = newSpace;
      stored.putState(new State(unasked, space));
    }
  }

  private Item storedItem(String id) {
    return StoredItem.read(Objects.requireNonNull(storedItems.get(id)));
  }
}
