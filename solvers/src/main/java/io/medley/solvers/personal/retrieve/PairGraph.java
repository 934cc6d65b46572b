package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCount;
import io.medley.solvers.personal.pairs.PairCounts;
import io.medley.solvers.personal.pairs.PairWindow;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The pair counts among one snapshot's items, by their numbers and corrected for popularity. An
 * item's links are made when they are first needed, and again when its counts have changed.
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
   * The sums of {@link PairCount} for one item's neighbours, which are in rising order.
   *
   * @param from the item's number, or -1 if it has left the catalogue
   * @param strengths of each link, in both directions
   */
  public record Links(
      int from,
      Neighbours source,
      int[] items,
      float[] after,
      float[] before,
      float[] together,
      float[] strengths) {
    /** The strength of the link to this item, or 0. */
    float strengthTo(int item) {
      // A binary search without branches, each of which would be mispredicted half the time.
      int place = 0;
      for (int left = items.length; left > 1; left -= left / 2) {
        place += (left / 2) & ((items[place + left / 2] - item - 1) >> 31);
      }
      return items.length > 0 && items[place] == item ? strengths[place] : 0;
    }
  }

  private final ItemIndex items;
  private final PairCounts counts;
  private final AtomicReferenceArray<@Nullable Links> cache;

  /** What a link to each item is multiplied by; 0 until needed. Threads may race to write it. */
  private final float[] targetFactors;

  PairGraph(ItemIndex items, PairCounts counts) {
    this(
        items, counts, MemoryBudget.PROCESS.bytesFor(MemoryBudget.Use.LINKS) / MOST_BYTES_OF_LINKS);
  }

  PairGraph(ItemIndex items, PairCounts counts, long mostCached) {
    this.items = items;
    this.counts = counts;
    cache = new AtomicReferenceArray<>((int) Math.min(items.size(), mostCached));
    targetFactors = new float[items.size()];
  }

  /** The links of the profile's item in this place, which may have left the catalogue. */
  public Links ofMet(Query query, int place) {
    int item = query.met()[place];
    String id = query.profile().items().get(place).id();
    return item >= 0 ? of(item) : link(item, id, counts.neighbours(id));
  }

  Links of(int item) {
    String id = items.entry(item).id();
    Neighbours current = counts.neighbours(id);
    int place = item % cache.length();
    Links links = cache.get(place);
    if (links == null || links.from() != item || !links.source().equals(current)) {
      links = link(item, id, current);
      cache.set(place, links);
    }
    return links;
  }

  private Links link(int item, String id, Neighbours neighbours) {
    // The item's number above its place among the neighbours, so that one sort orders both.
    long[] found = new long[neighbours.size()];
    int[] others = items.findAll(found.length, neighbours::item);
    int size = 0;
    for (int place = 0; place < found.length; place++) {
      if (others[place] >= 0) {
        found[size++] = (long) others[place] << Integer.SIZE | place;
      }
    }
    Arrays.sort(found, 0, size);
    int users = items.model().users(id);
    double unsampled = Math.max(1, (double) users / PairWindow.MOST_USERS);
    double sourceFactor = unsampled / Math.sqrt(users + EXTRA_USERS);
    Links links =
        new Links(
            item,
            neighbours,
            new int[size],
            new float[size],
            new float[size],
            new float[size],
            new float[size]);
    for (int i = 0; i < size; i++) {
      int other = (int) (found[i] >>> Integer.SIZE);
      PairCount count = neighbours.count((int) found[i]);
      double factor = sourceFactor * targetFactor(other);
      links.items()[i] = other;
      links.after()[i] = (float) (factor * count.after() / PairCount.UNIT);
      links.before()[i] = (float) (factor * count.before() / PairCount.UNIT);
      links.together()[i] = (float) (factor * count.users());
      links.strengths()[i] = links.after()[i] + BACKWARD * links.before()[i];
    }
    return links;
  }

  private float targetFactor(int item) {
    if (targetFactors[item] == 0) {
      int users = items.model().users(items.entry(item).id());
      targetFactors[item] = (float) StrictMath.pow(users + EXTRA_USERS, TARGET_EXPONENT);
    }
    return targetFactors[item];
  }
}
