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
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A catalogue at one moment. It never changes, and any number of threads may select from it. */
public final class Snapshot {
  final Slots slots;
  final int labelSetIndexes;
  final Statistics statistics;

  /** The size of the catalogue that these items stand for; their own number unless it is split. */
  final int catalogSize;

  /** Where the audience comes from, if not from these items. */
  private final @Nullable Snapshot sample;

  /** The items that a selection may choose beside the audience; null for all. */
  final @Nullable Set<String> offered;

  private final @Nullable Instant nextExpiry;
  private final Overview overview;
  final Numbering bySlot;
  private volatile @Nullable IdOrder order;
  private volatile @Nullable NavigableSet<Label> labels;
  private volatile @Nullable Audience audience;

  Snapshot(
      Slots slots,
      int labelSetIndexes,
      @Nullable Instant nextExpiry,
      Statistics statistics,
      Overview overview) {
    this(slots, labelSetIndexes, nextExpiry, statistics, overview, slots.size(), null, null);
  }

  private Snapshot(
      Slots slots,
      int labelSetIndexes,
      @Nullable Instant nextExpiry,
      Statistics statistics,
      Overview overview,
      int catalogSize,
      @Nullable Snapshot sample,
      @Nullable Set<String> offered) {
    this.offered = offered;
    this.catalogSize = catalogSize;
    this.sample = sample;
    this.slots = slots;
    this.labelSetIndexes = labelSetIndexes;
    this.nextExpiry = nextExpiry;
    this.statistics = statistics;
    this.overview = overview;
    bySlot = Numbering.bySlot(slots.versions());
  }

  /** The number of items. */
  public int size() {
    return slots.size();
  }

  /** The same, unless the items are part of a split catalogue: then the size of that. */
  @Internal
  public int catalogSize() {
    return catalogSize;
  }

  /** The number of features that each item has; 0 when there are no items. */
  public int dimension() {
    return slots.dimension();
  }

  /** What the items have; for an excerpt, those of the catalogue that it is from. */
  @Internal
  public Overview overview() {
    return overview;
  }

  /** The ids of all items in these groups. */
  @Internal
  public List<String> idsInGroups(Set<String> groups) {
    return groups.isEmpty() ? List.of() : statistics.groups.idsIn(groups, versions());
  }

  /** A function's value at a time, by slot. */
  @Internal
  public Results results(ItemFunction function, long now) {
    return statistics.results.of(function, bySlot, now);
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
  public NavigableSet<Label> labels() {
    NavigableSet<Label> known = labels;
    if (known == null) {
      NavigableSet<Label> found = new TreeSet<>();
      BitSet seen = new BitSet(labelSetIndexes);
      for (int slot = 0; slot < size(); slot++) {
        LabelSet set = slots.entry(slot).labels();
        if (!seen.get(set.index())) {
          seen.set(set.index());
          set.names().forEach(name -> found.add(Label.of(name)));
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
    int remaining = catalogSize - (size() - live.size());
    return new Snapshot(
        live.fork(), labelSetIndexes, earliest, statistics, overview, remaining, sample, offered);
  }

  /** These items as part of a catalogue of this size. They must include its audience. */
  @Internal
  public Snapshot partOf(int wholeSize) {
    return wholeSize <= size()
        ? this
        : new Snapshot(
            slots, labelSetIndexes, nextExpiry, statistics, overview, wholeSize, null, offered);
  }

  /**
   * The same items, of which a selection may choose only these and the audience. It can take a
   * while, so it is for a solver thread.
   *
   * @param ids null for all
   */
  @Internal
  public Snapshot offering(@Nullable Set<String> ids) {
    if (ids == null || audience().whole()) {
      return this;
    }
    Snapshot narrowed =
        new Snapshot(
            slots, labelSetIndexes, nextExpiry, statistics, overview, catalogSize, sample, ids);
    narrowed.order = order();
    narrowed.audience = audience();
    return narrowed;
  }

  /**
   * These items as one shard of a catalogue of this size, with a sample of it as their audience.
   */
  @Internal
  public Snapshot shardOf(int wholeSize, Snapshot sharedSample) {
    int atLeast = Math.max(wholeSize, Math.max(size(), sharedSample.size()));
    return new Snapshot(
        slots, labelSetIndexes, nextExpiry, statistics, overview, atLeast, sharedSample, null);
  }

  /** The ids with the smallest hashes, at most so many: a sample that merges across shards. */
  @Internal
  public List<String> sampleIds(int most) {
    return Audience.membersOf(order(), most).stream()
        .mapToObj(slot -> slots.entry(slot).id())
        .toList();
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
    return bySlot.versions();
  }

  IdOrder order() {
    IdOrder known = order;
    if (known == null) {
      known = statistics.order(slots);
      order = known;
    }
    return known;
  }

  /**
   * The same, for one use. The order that a catalogue keeps for its next selection holds these
   * vectors in memory until then, which is a waste where there is no next selection.
   */
  IdOrder orderOnce() {
    IdOrder known = order;
    return known == null ? IdOrder.EMPTY.advance(slots) : known;
  }

  synchronized Audience audience() {
    Audience known = audience;
    if (known == null) {
      known =
          sample == null
              ? Audience.of(order(), statistics.audienceLimit())
              : sample.audience().of(slots);
      audience = known;
    }
    return known;
  }

  static CatalogItem item(Slots slots, int slot) {
    return slots.entry(slot).toItem(slots.vector(slot));
  }
}
