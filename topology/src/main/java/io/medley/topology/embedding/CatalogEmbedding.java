package io.medley.topology.embedding;

import io.medley.schemas.Item;
import io.medley.solvers.Internal;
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

/**
 * Puts a catalogue's items into memory, and gives vectors to those that bring none. Such an item is
 * there at once, with its last vector or a blank one, and the new vector follows.
 *
 * <p>No mark says that a vector is owed: it is owed if the stored one is of another model or
 * another text. So a restart finds exactly the work that was left. It is for the stream thread.
 */
@Internal
public final class CatalogEmbedding {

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
  private final EmbedderChoice choice;

  // The items without features of their own. It is empty while the space is NONE.
  private final Set<String> embedded = new HashSet<>();

  private State saved;
  private volatile VectorSpace space;
  private EmbeddingQueue queue;
  private @Nullable NextVectors upcoming;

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
    saved = stored.state();
    choice = new EmbedderChoice(catalog, pool, fit, saved.unasked());
    space = saved.space();
    items.sent().noteEmbeddedVectors(!space.isNone());
    queue = new EmbeddingQueue(catalog, space, pool, this::storedItem);
  }

  /** Uses the embedder that the catalogue's settings name, if any, from the next advance on. */
  public void follow(@Nullable String embedSetting) {
    choice.follow(embedSetting);
  }

  /** Why the items that are here now cannot go over to this embedder, or null. */
  public @Nullable String whyUnusable(String name) {
    return choice.whyUnusable(name, space);
  }

  /** Puts an item that is already in the store. */
  public void restore(String id, Item item) {
    place(Conversions.catalogItem(id, item), item);
    fit.note(id, item);
    choice.note(id, item);
  }

  /**
   * Puts an item that the caller then stores.
   *
   * @throws IllegalArgumentException if its features are not as long as those of the others
   */
  public void put(CatalogItem converted, Item item) {
    if (converted.features().length == 0) {
      choice.noteFeatureless(
          converted.id(),
          item,
          items.sent().size() > 0,
          () -> space.isNone() && owner.hasFeedback());
      save();
      if (space.isNone()) {
        moveTo(choice.best(space));
      }
    }
    place(converted, item);
    fit.note(converted.id(), item);
    choice.note(converted.id(), item);
  }

  /** Called once an item has left the catalogue. */
  public void forget(String id) {
    fit.forget(id);
    choice.forget(id);
    dropVector(id);
    if (items.sent().size() == 0) {
      choice.noteEmptied();
      save();
    }
  }

  /** Uses the vectors that are ready, starts on more, and returns when to be called again. */
  public long advance(long now) {
    queue.collect(now, this::use);
    followTheLanguage(now);
    if (items.needsFeatures() || !embedded.isEmpty()) {
      moveTo(choice.best(space));
    }
    boolean working = queue.size() > 0 && space.equals(pool.space(space.setting()));
    if (working) {
      queue.dispatch(now);
    }
    feedsWaitUntil = working ? Math.min(feedsWaitUntil, now + PATIENCE_MILLIS) : 0;
    progress.update(space.model(), embedded.size(), working ? queue.size() : 0, now);
    return working || upcoming != null ? now + POLL_MILLIS : Alarm.NEVER;
  }

  /** Whether the first vectors are on their way, so that a set chosen now would soon be undone. */
  public boolean feedsShouldWait(long now) {
    return now < feedsWaitUntil;
  }

  /** A search text's vector, or null without an embedder of text. Any thread may make one. */
  public float @Nullable [] vectorOfQuery(String text) {
    return pool.vectorOfQuery(embedderOfQueries(), text);
  }

  /** The embedder that is in use, or else the one that is named. Any thread may ask. */
  public @Nullable String embedderOfQueries() {
    VectorSpace inUse = space;
    return inUse.isNone() ? choice.setting() : inUse.setting();
  }

  /** The kind of vectors that the items have; null without items. */
  public @Nullable VectorShape shape() {
    return items.sent().size() == 0
        ? null
        : new VectorShape(
            items.sent().dimension(),
            space.isNone() ? null : space.setting(),
            model(),
            choice.preferred());
  }

  /** For one shard of a split catalogue: does what the others do where no embedder is named. */
  public void followOtherShards(@Nullable VectorShape theirs) {
    choice.followOtherShards(theirs, items.sent().size() > 0);
    save();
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
    return upcoming == null ? queue.size() : Math.max(queue.size(), upcoming.queue.size());
  }

  /** Why the embedder that was asked for is not the one in use, or null. */
  public @Nullable String problem() {
    return choice.problem();
  }

  public void stop() {
    queue.stop();
    dropUpcoming();
  }

  /** Goes over to the default that suits the items' language, once its vectors have been made. */
  private void followTheLanguage(long now) {
    VectorSpace better = choice.betterThan(space);
    if (upcoming != null && !upcoming.space.equals(better)) {
      dropUpcoming();
    }
    if (better == null) {
      return;
    } else if (upcoming == null) {
      upcoming =
          new NextVectors(
              better, new EmbeddingQueue(catalog, better, pool, this::storedItem), embedded);
    }
    if (upcoming.advance(now)) {
      upcoming.made.forEach(stored::put);
      dropUpcoming();
      choice.takeTheBetter();
      moveTo(better);
    }
  }

  private void dropUpcoming() {
    if (upcoming != null) {
      upcoming.queue.stop();
      upcoming = null;
    }
  }

  private void moveTo(VectorSpace next) {
    if (next.equals(space)) {
      return;
    }
    boolean anyToChange = items.needsFeatures() || !embedded.isEmpty();
    space = next;
    items.sent().noteEmbeddedVectors(!next.isNone());
    save();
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
    if (upcoming != null) {
      upcoming.put(id, upcoming.space.fingerprint(item));
    }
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
      if (upcoming != null) {
        upcoming.remove(id);
      }
      if (embedded.isEmpty()) {
        moveTo(VectorSpace.NONE);
      }
    }
  }

  private void save() {
    State now = new State(choice.unasked(), space);
    if (!now.equals(saved)) {
      saved = now;
      stored.putState(now);
    }
  }

  private Item storedItem(String id) {
    return StoredItem.read(Objects.requireNonNull(storedItems.get(id)));
  }
}
