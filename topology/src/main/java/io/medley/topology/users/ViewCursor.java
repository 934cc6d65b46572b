package io.medley.topology.users;

import io.medley.topology.plan.MessageFormat;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.view.CatalogView;
import io.medley.topology.view.ItemChange;
import io.medley.topology.view.LoadedView;
import io.medley.topology.view.Mark;
import io.medley.topology.view.RecentChanges;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How far one partition of users has followed a catalogue's view. The place is stored with the
 * partition's sets, so that it misses no change across a restart or a move, and never chooses from
 * a view that is behind what its sets already show.
 */
final class ViewCursor {
  private static final int CHANGES_AT_ONCE = 2_000;

  /** Hears what has happened in the view. */
  interface Listener {
    void itemChanged(ItemChange change);

    void neighboursChanged(String item);

    /** The feedback behind the new model differs from the last one's by this share. */
    void modelChanged(double share);

    /** Anything may have changed. */
    void missedChanges();
  }

  /**
   * The stored form. All offsets are those of the views topic.
   *
   * @param readTo the offset of the last change that the listener has heard of
   * @param seen the offset of the last change that a set may show
   * @param announced the last mark that each shard has told of, by sender
   * @param required the view must have read it before any set is chosen
   */
  record Place(
      long generation,
      long readTo,
      long seen,
      long modelOffset,
      long modelPairs,
      Map<Integer, Long> announced,
      @Nullable Mark required) {}

  private final String catalog;
  private final PrefixedStore store;
  private final CatalogView view;
  private final Map<Integer, Long> announced = new TreeMap<>();

  private long generation = -1;
  private long readTo = -1;
  private long seen = -1;
  private long modelOffset = -1;
  private long modelPairs;
  private @Nullable Mark required;
  private @Nullable Place saved;

  /** The number of the next change on this instance; null until it has been looked up. */
  private @Nullable Long next;

  private long nextNeighbours;

  ViewCursor(String catalog, PrefixedStore store, CatalogView view) {
    this.catalog = catalog;
    this.store = store;
    this.view = view;
    byte[] stored = store.get(catalog);
    if (stored != null) {
      Place place = MessageFormat.read(stored, Place.class);
      generation = place.generation();
      readTo = place.readTo();
      seen = place.seen();
      modelOffset = place.modelOffset();
      modelPairs = place.modelPairs();
      announced.putAll(place.announced());
      required = place.required();
      saved = place;
    }
  }

  /** A shard has written up to this mark. Nothing else wakes the partition when the view has it. */
  void expect(Mark mark) {
    announced.merge(mark.sender(), mark.number(), Math::max);
    save();
  }

  /** No set is to be chosen until the view has read this mark. */
  void require(Mark mark) {
    required = mark;
    expect(mark);
  }

  /** Tells the listener of some changes, and returns the view if sets may be chosen from it. */
  @Nullable LoadedView advance(Listener listener) {
    boolean current = view.offset() >= seen && (required == null || view.hasRead(required));
    LoadedView loaded = current ? view.loaded() : null;
    if (loaded == null) {
      return null;
    }
    LoadedView.ModelInUse model = loaded.model();
    if (model.loading() && model.pairs() == 0) {
      // Without the first model, sets would be poor.
      return null;
    }
    if (loaded.generation() != generation || !readChanges(listener)) {
      generation = loaded.generation();
      readTo = view.changes().lastOffset();
      next = null;
      listener.missedChanges();
    } else if (model.offset() > modelOffset) {
      listener.modelChanged(
          (double) Math.abs(model.pairs() - modelPairs) / Math.max(1, modelPairs));
    }
    if (model.offset() > modelOffset) {
      modelOffset = model.offset();
      modelPairs = model.pairs();
    }
    nextNeighbours = view.changedNeighbours().read(nextNeighbours, listener::neighboursChanged);
    return loaded;
  }

  /** Whether the view has yet to read all that the shards have told of. Ask before advancing. */
  boolean awaitsTheView() {
    return view.offset() < seen
        || announced.entrySet().stream()
            .anyMatch(last -> !view.hasRead(new Mark(last.getKey(), last.getValue())));
  }

  /** Whether a view that is whole has changes or a model that the listener is still to hear of. */
  boolean hasMoreToRead(@Nullable LoadedView loaded) {
    if (loaded == null) {
      return view.isWhole();
    }
    LoadedView.ModelInUse model = loaded.model();
    return model.loading() || model.offset() > modelOffset || readTo < view.changes().lastOffset();
  }

  /** Stores the place. Call it after publishing. */
  void save() {
    seen = Math.max(seen, Math.max(generation, view.changes().lastOffset()));
    Place place =
        new Place(
            generation, readTo, seen, modelOffset, modelPairs, Map.copyOf(announced), required);
    if (!place.equals(saved)) {
      store.put(catalog, MessageFormat.write(place));
      saved = place;
    }
  }

  void delete() {
    store.put(catalog, null);
  }

  /** Returns false if some are no longer known. */
  private boolean readChanges(Listener listener) {
    RecentChanges changes = view.changes();
    Long first = next == null ? changes.firstAfter(readTo) : next;
    if (first == null) {
      return false;
    }
    long end = Math.min(changes.count(), first + CHANGES_AT_ONCE);
    for (long number = first; number < end; number++) {
      ItemChange change = changes.get(number);
      if (change == null) {
        return false;
      }
      listener.itemChanged(change);
      readTo = change.offset();
    }
    next = end;
    return true;
  }
}
