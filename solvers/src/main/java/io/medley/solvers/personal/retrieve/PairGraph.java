package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCount;
import io.medley.solvers.personal.pairs.PairCounts;
import io.medley.solvers.personal.pairs.PairWindow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The pair counts among a catalogue's items, by their numbers and corrected for popularity. An
 * item's links are made when they are first needed, and kept from one index to the next until its
 * counts change. They may lead to numbers that are not live, which no query allows.
 */
@Internal
public final class PairGraph {
  /** What "came before" counts for beside "came after". */
  private static final float BACKWARD = 0.6f;

  /** Added to each item's number of users, so that a pair of rare items is not taken on trust. */
  private static final int EXTRA_USERS = 5;

  private static final double TARGET_EXPONENT = -0.3;

  /** One item's links, with the neighbours that they keep alive. */
  private static final int MOST_BYTES_OF_LINKS = 5_000;

  /**
   * The sums of {@link PairCount} for one item's neighbours, which are in id order.
   *
   * @param from the item's number, or -1 if it has left the catalogue
   * @param strengths of each link, in both directions
   * @param rising whether the numbers rise too
   */
  public record Links(
      int from,
      Neighbours source,
      int[] items,
      float[] after,
      float[] before,
      float[] together,
      float[] strengths,
      boolean rising) {
    /** The strength of the link to this item, or 0. */
    float strengthTo(int item) {
      if (!rising) {
        for (int place = 0; place < items.length; place++) {
          if (items[place] == item) {
            return strengths[place];
          }
        }
        return 0;
      }
      // A binary search without branches, each of which would be mispredicted half the time.
      int place = 0;
      for (int left = items.length; left > 1; left -= left / 2) {
        place += (left / 2) & ((items[place + left / 2] - item - 1) >> 31);
      }
      return items.length > 0 && items[place] == item ? strengths[place] : 0;
    }
  }

  /**
   * An item's links, for any index that has their numbers.
   *
   * @param highest the highest of those
   * @param unknown the neighbours that had no number when there were {@code size} numbers
   */
  private record Kept(Links links, int highest, List<String> unknown, int size) {}

  /**
   * What the indexes of one model share. Threads may race to write it.
   *
   * @param targetFactors what a link to each item is multiplied by; 0 until needed
   */
  record Cache(AtomicReferenceArray<@Nullable Kept> links, float[] targetFactors) {
    static Cache of(ItemNumbers items, long mostLinks) {
      return new Cache(
          new AtomicReferenceArray<>((int) Math.min(items.capacity(), mostLinks)),
          new float[items.capacity()]);
    }
  }

  static final Derived<Cache> CACHE =
      new Derived<>(
          items ->
              Cache.of(
                  items.numbers(),
                  MemoryBudget.PROCESS.bytesFor(MemoryBudget.Use.LINKS) / MOST_BYTES_OF_LINKS),
          (earlier, items, changed) -> earlier);

  private final ItemNumbers items;
  private final Model model;
  private final PairCounts counts;
  private final Cache cache;

  PairGraph(ItemNumbers items, Model model, PairCounts counts, Cache cache) {
    this.items = items;
    this.model = model;
    this.counts = counts;
    this.cache = cache;
  }

  /** The links of the profile's item in this place, which may have left the catalogue. */
  public Links ofMet(Query query, int place) {
    int item = query.met()[place];
    String id = query.profile().items().get(place).id();
    return item >= 0 ? of(item) : link(item, id, counts.neighbours(id)).links();
  }

  Links of(int item) {
    String id = items.id(item);
    Neighbours current = counts.neighbours(id);
    int place = item % cache.links().length();
    Kept kept = cache.links().get(place);
    if (kept == null
        || kept.links().from() != item
        || !kept.links().source().equals(current)
        || !hasSameNumbers(kept)) {
      kept = link(item, id, current);
      cache.links().set(place, kept);
    } else if (kept.size() < items.size() && !kept.unknown().isEmpty()) {
      cache
          .links()
          .set(place, new Kept(kept.links(), kept.highest(), kept.unknown(), items.size()));
    }
    return kept.links();
  }

  /** Whether this index has numbers for just the same neighbours. */
  private boolean hasSameNumbers(Kept kept) {
    if (kept.size() >= items.size() || kept.unknown().isEmpty()) {
      return kept.highest() < items.size();
    }
    return Arrays.stream(items.findAllEver(kept.unknown().size(), kept.unknown()::get))
        .allMatch(item -> item < 0);
  }

  private Kept link(int item, String id, Neighbours neighbours) {
    // The item's number above its place among the neighbours, so that one sort orders both.
    long[] found = new long[neighbours.size()];
    int[] others = items.findAllEver(found.length, neighbours::item);
    List<String> unknown = new ArrayList<>(0);
    int size = 0;
    for (int place = 0; place < found.length; place++) {
      if (others[place] >= 0) {
        found[size++] = (long) others[place] << Integer.SIZE | place;
      } else {
        unknown.add(neighbours.item(place));
      }
    }
    Arrays.sort(found, 0, size);
    int[] rising = new int[size];
    Arrays.setAll(rising, i -> (int) (found[i] >>> Integer.SIZE));
    int[] byId = items.inIdOrder(rising);
    int users = model.users(id);
    double unsampled = Math.max(1, (double) users / PairWindow.MOST_USERS);
    double sourceFactor = unsampled / Math.sqrt(users + EXTRA_USERS);
    Links links =
        new Links(
            item,
            neighbours,
            byId,
            new float[size],
            new float[size],
            new float[size],
            new float[size],
            Arrays.equals(rising, byId));
    for (int i = 0; i < size; i++) {
      int at = links.rising() ? i : Arrays.binarySearch(rising, byId[i]);
      PairCount count = neighbours.count((int) found[at]);
      double factor = sourceFactor * targetFactor(byId[i]);
      links.after()[i] = (float) (factor * count.after() / PairCount.UNIT);
      links.before()[i] = (float) (factor * count.before() / PairCount.UNIT);
      links.together()[i] = (float) (factor * count.users());
      links.strengths()[i] = links.after()[i] + BACKWARD * links.before()[i];
    }
    return new Kept(links, size == 0 ? -1 : rising[size - 1], unknown, items.size());
  }

  private float targetFactor(int item) {
    float[] factors = cache.targetFactors();
    if (factors[item] == 0) {
      factors[item] =
          (float) StrictMath.pow(model.users(items.id(item)) + EXTRA_USERS, TARGET_EXPONENT);
    }
    return factors[item];
  }
}
