package io.medley.topology.view;

import io.medley.schemas.Item;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.threads.Cancellation;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.ItemChange.Aspect;
import io.medley.topology.view.ViewKey.Kind;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This instance's view of one catalogue: its committed items, neighbours, model, feeds and
 * settings. The view is always on disk, and in the heap from the time that sets are first chosen
 * from it. One thread applies the records, and any thread may read.
 */
@Internal
public final class CatalogView {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogView.class);
  private static final long NANOS_BEFORE_A_RETRY = TimeUnit.SECONDS.toNanos(10);

  private final StoredView stored;
  private final Views.Services services;
  private final RecentChanges changes;
  private final ChangedNeighbours changedNeighbours = new ChangedNeighbours();
  private final Map<Integer, Long> marks = new ConcurrentHashMap<>();

  private volatile long offset;
  private volatile @Nullable LoadedView loaded;

  private @Nullable Job<LoadedView> loading;

  /** The items that have changed since {@link #loading} began. */
  private final Set<String> changedMeanwhile = new HashSet<>();

  private long mayLoadAt = System.nanoTime();

  CatalogView(String name, PrefixedStore store, ViewCache cache, Views.Services services) {
    this.services = services;
    stored = new StoredView(name, store, cache);
    changes = new RecentChanges(store.in("changes"), RecentChanges.KEPT);
    long last = changes.lastOffset();
    stored.entries.forEach(Kind.MARK, this::noteMark);
    for (int sender : marks.keySet()) {
      last = Math.max(last, stored.entries.offsetOf(Kind.MARK, Integer.toString(sender)));
    }
    offset = last;
  }

  public StoredView stored() {
    return stored;
  }

  /** Whether it holds all of the catalogue, as of some recent time. */
  public boolean isWhole() {
    return stored.entries.isWhole();
  }

  /** Every record of the catalogue up to this offset has been applied. */
  public long offset() {
    return offset;
  }

  public boolean hasRead(Mark mark) {
    return marks.getOrDefault(mark.sender(), 0L) >= mark.number();
  }

  /** Whether it has read the mark; if so, all requests from now on see what came before it. */
  public boolean showsAllBefore(Mark mark) {
    boolean read = hasRead(mark);
    LoadedView inHeap = loaded;
    if (read && inHeap != null) {
      inHeap.requestIndex().require(inHeap.revision());
    }
    return read;
  }

  public RecentChanges changes() {
    return changes;
  }

  public ChangedNeighbours changedNeighbours() {
    return changedNeighbours;
  }

  /** The view in the heap; or null, in which case it is loaded if it is whole. Ask again then. */
  public @Nullable LoadedView loaded() {
    LoadedView inHeap = loaded;
    return inHeap != null ? inHeap : advanceLoading();
  }

  /** Applies the next record; a null body deletes. */
  synchronized void apply(ViewKey key, long at, byte @Nullable [] body, boolean expired) {
    // Kafka Streams may hand over again what the disk already has.
    if (at <= offset) {
      return;
    }
    if (key.kind() == Kind.ITEM && isWhole()) {
      changeItem(key.name(), at, body, expired);
    } else if (stored.put(key.kind(), key.name(), at, body)) {
      follow(key, body);
    }
    offset = at;
  }

  /** Lets go of the heap. */
  synchronized void unload() {
    if (loading != null) {
      loading.cancel();
      loading = null;
    }
    if (loaded != null) {
      loaded.stop();
      loaded = null;
    }
    changedMeanwhile.clear();
  }

  private void changeItem(String id, long at, byte @Nullable [] body, boolean expired) {
    byte[] old = stored.entries.get(Kind.ITEM, id);
    if (body != null && Arrays.equals(old, body)) {
      return;
    }
    stored.put(Kind.ITEM, id, at, body);
    Item item = body == null ? null : StoredFormat.ITEM.read(body);
    if (loaded != null) {
      loaded.put(id, item);
    } else if (loading != null) {
      changedMeanwhile.add(id);
    }
    Set<Aspect> aspects;
    if (item == null) {
      aspects = Set.of(expired ? Aspect.EXPIRED : Aspect.DELETED);
    } else {
      aspects =
          old == null
              ? Set.of(Aspect.ARRIVED)
              : ItemChange.between(StoredFormat.ITEM.read(old), item);
    }
    // Last, so that whoever reads of a change finds it in the heap.
    changes.add(new ItemChange(at, id, aspects));
  }

  private void follow(ViewKey key, byte @Nullable [] body) {
    LoadedView inHeap = loaded;
    switch (key.kind()) {
      case BEGUN -> {
        unload();
        if (body == null) {
          changes.forgetItems();
          changedNeighbours.clear();
        }
      }
      case NEIGHBOURS -> {
        if (isWhole()) {
          changedNeighbours.add(key.name());
        }
      }
      case MARK -> noteMark(key.name(), Objects.requireNonNull(body));
      case RATES -> {
        if (inHeap != null) {
          inHeap.readRates();
        }
      }
      case SETTINGS, MODEL -> {
        if (inHeap != null) {
          inHeap.readRules();
          inHeap.readModel();
        }
      }
      default -> {}
    }
  }

  private void noteMark(String sender, byte[] number) {
    marks.put(Integer.valueOf(sender), Mark.numberIn(number));
  }

  private synchronized @Nullable LoadedView advanceLoading() {
    if (loading != null && loading.isDone()) {
      finishLoading(loading);
    } else if (loading == null
        && loaded == null
        && isWhole()
        && System.nanoTime() - mayLoadAt >= 0) {
      LoadedView empty = new LoadedView(stored, services);
      empty.startWithModel();
      loading = services.pool().submit(Lane.UPKEEP, () -> fill(empty));
    }
    return loaded;
  }

  /** The only method that runs on a solver thread. */
  private LoadedView fill(LoadedView view) {
    stored.entries.forEach(
        Kind.ITEM,
        (id, bytes) -> {
          Cancellation.check();
          if (MemoryBudget.PROCESS.isExhausted()) {
            throw new IllegalStateException("the heap is too small for it; raise -Xmx");
          }
          view.put(id, StoredFormat.ITEM.read(bytes));
        });
    return view;
  }

  private void finishLoading(Job<LoadedView> done) {
    loading = null;
    try {
      LoadedView view = done.result();
      changedMeanwhile.forEach(view::readItem);
      view.readRules();
      view.readModel();
      view.readRates();
      loaded = view;
    } catch (ExecutionException e) {
      LOG.warn(
          "Catalogue {} gets no personal sets here until its view is loaded: {}",
          Text.quoted(stored.name),
          String.valueOf(e.getCause()));
      mayLoadAt = System.nanoTime() + NANOS_BEFORE_A_RETRY;
    }
    changedMeanwhile.clear();
  }
}
