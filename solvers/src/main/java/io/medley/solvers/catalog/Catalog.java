package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The items to choose from. One thread changes it, at a cost that does not grow with its size, and
 * hands {@linkplain #snapshot snapshots} to any others.
 */
public final class Catalog {
  /** Above this many items, sums over the whole catalogue run over a sample of this size. */
  public static final int DEFAULT_AUDIENCE_LIMIT = 20_000;

  private final Slots slots = new Slots();
  private final Map<String, Integer> slotOf = new HashMap<>();
  private final LabelSets labelSets = new LabelSets();
  private final NavigableSet<Entry> expiring =
      new TreeSet<>(
          Comparator.comparing((Entry entry) -> Objects.requireNonNull(entry.expiresAt()))
              .thenComparing(Entry::id));
  private final Statistics statistics;
  private final Census census = new Census();
  private @Nullable Snapshot current;
  private @Nullable Activity activity;
  private boolean learnedVectors;
  private boolean embeddedVectors;

  /** An empty catalogue with the default audience limit. */
  public Catalog() {
    this(DEFAULT_AUDIENCE_LIMIT);
  }

  /** An empty catalogue whose audience is sampled above this many items. */
  public Catalog(int audienceLimit) {
    if (audienceLimit < 1) {
      throw new IllegalArgumentException(
          "the audience limit must be 1 or more, not " + audienceLimit);
    }
    statistics = new Statistics(audienceLimit);
  }

  /** A catalogue of these items; a later one replaces an earlier one with the same id. */
  public static Catalog of(Iterable<CatalogItem> items) {
    Catalog catalog = new Catalog();
    items.forEach(catalog::put);
    return catalog;
  }

  /**
   * Adds an item, or replaces the one with its id.
   *
   * @throws IllegalArgumentException if the other items have another number of features; the
   *     catalogue is then unchanged
   */
  public void put(CatalogItem item) {
    put(item, Entry.scoreOf(item));
  }

  /** The same, but selections go by this score. Rules still read the item's own. */
  @Internal
  public void put(CatalogItem item, double score) {
    if (size() > 0 && item.features().length != dimension()) {
      if (size() > 1 || !contains(item.id())) {
        throw new InvalidValueException(
            "features",
            InvalidValueException.Kind.CONFLICT,
            item.features().length + " features, but the catalogue's items have " + dimension());
      }
      remove(item.id());
    }
    Entry entry = Entry.of(item, labelSets.acquire(item.labels()), score);
    census.count(entry, 1);
    Integer slot = slotOf.putIfAbsent(item.id(), size());
    if (slot != null) {
      forget(slots.entry(slot));
    }
    slots.set(slot == null ? size() : slot, entry, item.features());

    if (entry.expiresAt() != null) {
      expiring.add(entry);
    }
    current = null;
  }

  /** Removes an item, and says whether it was there. */
  public boolean remove(String id) {
    Integer slot = slotOf.remove(id);
    if (slot == null) {
      return false;
    }
    forget(slots.entry(slot));
    slots.remove(slot);
    if (slot < size()) {
      slotOf.put(slots.entry(slot).id(), slot);
    }
    current = null;
    return true;
  }

  /** Removes the items that have expired by then, and returns their ids. */
  public List<String> removeExpired(Instant now) {
    List<String> ids = new ArrayList<>();
    while (!expiring.isEmpty() && expiring.first().expiredAt(now)) {
      ids.add(expiring.first().id());
      remove(expiring.first().id());
    }
    return ids;
  }

  /** The earliest expiry of any item, or null. */
  public @Nullable Instant nextExpiry() {
    return expiring.isEmpty() ? null : expiring.first().expiresAt();
  }

  /** Whether an item has this id. */
  public boolean contains(String id) {
    return slotOf.containsKey(id);
  }

  /** The item with this id, or null. */
  public @Nullable CatalogItem get(String id) {
    Integer slot = slotOf.get(id);
    return slot == null ? null : Snapshot.item(slots, slot);
  }

  /** All of the item but its vector, which makes this quicker than {@link #get}; or null. */
  @Internal
  public @Nullable Entry entry(String id) {
    Integer slot = slotOf.get(id);
    return slot == null ? null : slots.entry(slot);
  }

  /** The labels that some item has: a view, which follows later changes. */
  @Internal
  public NavigableSet<Label> labels() {
    return labelSets.labels();
  }

  /** What the items have, as they are now. */
  @Internal
  public Overview overview() {
    return census.overview(activity, learnedVectors, embeddedVectors);
  }

  /** Later snapshots know what users have done from this; null for nothing. */
  @Internal
  public void follow(@Nullable Activity newActivity) {
    activity = newActivity;
    current = null;
  }

  /** Says whether the items' vectors were learned from feedback. */
  @Internal
  public void noteLearnedVectors(boolean learned) {
    learnedVectors = learned;
    current = null;
  }

  /** Says whether an embedder has made the items' vectors. */
  @Internal
  public void noteEmbeddedVectors(boolean embedded) {
    if (embedded != embeddedVectors) {
      embeddedVectors = embedded;
      current = null;
    }
  }

  /** The number of items. */
  public int size() {
    return slots.size();
  }

  /** The number of features that each item has; 0 when there are no items. */
  public int dimension() {
    return slots.dimension();
  }

  /** The items as they are now. It shares their memory, and later changes do not show in it. */
  public Snapshot snapshot() {
    if (current == null) {
      current =
          new Snapshot(slots.fork(), labelSets.indexes(), nextExpiry(), statistics, overview());
    }
    return current;
  }

  private void forget(Entry entry) {
    labelSets.release(entry.labels());
    census.count(entry, -1);
    if (entry.expiresAt() != null) {
      expiring.remove(entry);
    }
  }
}
