package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import java.time.Instant;
import java.util.AbstractList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A catalogue at one moment. It never changes, and any number of threads may select from it. */
public final class Snapshot {
  final Slots slots;
  final int labelSetIndexes;
  final Statistics statistics;
  private final @Nullable Instant nextExpiry;
  private volatile @Nullable IdOrder order;
  private volatile @Nullable NavigableSet<String> labels;
  private @Nullable Audience audience;

  Snapshot(Slots slots, int labelSetIndexes, @Nullable Instant nextExpiry, Statistics statistics) {
    this.slots = slots;
    this.labelSetIndexes = labelSetIndexes;
    this.nextExpiry = nextExpiry;
    this.statistics = statistics;
  }

  /** The number of items. */
  public int size() {
    return slots.size();
  }

  /** The number of features that each item has; 0 when there are no items. */
  public int dimension() {
    return slots.dimension();
  }

  /** The item with this id, or null. */
  public @Nullable CatalogItem get(String id) {
    Columns sorted = order().items();
    int rank = IdOrder.search(sorted, id);
    return rank < 0 ? null : item(slots, sorted.slots()[rank]);
  }

  /** The items in id order, each made when it is asked for. */
  public List<CatalogItem> items() {
    int[] sorted = order().items().slots();
    return new AbstractList<>() {
      @Override
      public CatalogItem get(int rank) {
        return item(slots, sorted[rank]);
      }

      @Override
      public int size() {
        return sorted.length;
      }
    };
  }

  /** The labels that some item has. The first call looks at every item. */
  @Internal
  public NavigableSet<String> labels() {
    NavigableSet<String> known = labels;
    if (known == null) {
      NavigableSet<String> found = new TreeSet<>();
      BitSet seen = new BitSet(labelSetIndexes);
      for (int slot = 0; slot < size(); slot++) {
        LabelSet set = slots.entry(slot).labels();
        if (!seen.get(set.index())) {
          seen.set(set.index());
          found.addAll(set.names());
        }
      }
      known = Collections.unmodifiableNavigableSet(found);
      labels = known;
    }
    return known;
  }

  /** This snapshot less the items that have expired by then. */
  public Snapshot withoutExpired(Instant now) {
    if (nextExpiry == null || nextExpiry.isAfter(now)) {
      return this;
    }
    Slots live = slots.fork();
    Instant earliest = null;
    for (int slot = live.size() - 1; slot >= 0; slot--) {
      Entry entry = live.entry(slot);
      Instant expiry = entry.expiresAt();
      if (entry.expiredAt(now)) {
        live.remove(slot);
      } else if (expiry != null && (earliest == null || expiry.isBefore(earliest))) {
        earliest = expiry;
      }
    }
    return new Snapshot(live.fork(), labelSetIndexes, earliest, statistics);
  }

  /** The vectors, by slot. Not to be changed. */
  @Internal
  public Block[] blocks() {
    return slots.blocks();
  }

  /** The vectors as a space in which each element is the item in that slot. */
  @Internal
  public Space bySlot() {
    return new Space(Similarity.cosine(), blocks(), IntStream.range(0, size()).toArray());
  }

  /** What tells the slots in which another snapshot of the catalogue differs. */
  @Internal
  public SlotVersions versions() {
    return slots.versions();
  }

  IdOrder order() {
    IdOrder known = order;
    if (known == null) {
      known = statistics.order(slots);
      order = known;
    }
    return known;
  }

  synchronized Audience audience() {
    if (audience == null) {
      audience = Audience.of(order(), statistics.audienceLimit());
    }
    return audience;
  }

  static CatalogItem item(Slots slots, int slot) {
    Entry entry = slots.entry(slot);
    Double score = Double.isNaN(entry.score()) ? null : entry.score();
    return new CatalogItem(
        entry.id(),
        entry.labels().names(),
        slots.vector(slot),
        score,
        entry.cost(),
        entry.expiresAt());
  }
}
