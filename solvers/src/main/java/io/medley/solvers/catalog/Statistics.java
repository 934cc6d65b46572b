package io.medley.solvers.catalog;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Comparisons;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.threads.Cancellation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the snapshots of one catalogue have in common. Each statistic is kept for the last snapshot
 * that needed it, and moved to the next by their difference, on the thread that asks. So writing to
 * a catalogue costs nothing here, and a burst of writes is caught up with in whole tiles.
 */
final class Statistics {
  private static final int MOST_SIMILARITIES = 16;

  // A measurement keeps the blocks that it saw alive, so few are kept, and fewer of a large
  // catalogue.
  private static final int MOST_MEASURED_SETS = 12;
  private static final long MOST_MEASURED_BYTES = 64L << 20;

  private final int audienceLimit;
  private final Map<Similarity, ForSimilarity> bySimilarity = new LinkedHashMap<>(16, 0.75f, true);
  private IdOrder order;

  /** By slot. */
  final ResultCache results = new ResultCache();

  final GroupIndex groups = new GroupIndex();

  Statistics(int audienceLimit) {
    this(audienceLimit, IdOrder.EMPTY);
  }

  /** Starts from an order that is known. */
  Statistics(int audienceLimit, IdOrder order) {
    this.audienceLimit = audienceLimit;
    this.order = order;
  }

  int audienceLimit() {
    return audienceLimit;
  }

  synchronized IdOrder order(Slots slots) {
    if (order.source() != slots) {
      order = order.advance(slots);
    }
    return order;
  }

  synchronized ForSimilarity of(Similarity similarity) {
    ForSimilarity found = bySimilarity.computeIfAbsent(similarity, ForSimilarity::new);
    if (bySimilarity.size() > MOST_SIMILARITIES) {
      bySimilarity.remove(bySimilarity.keySet().iterator().next());
    }
    return found;
  }

  /** The statistics that depend on the similarity. */
  static final class ForSimilarity {
    private final Comparisons comparisons;
    private final ReentrantLock sumsLock = new ReentrantLock();
    private final Map<Long, SetSimilarities> measuredSets = new ConcurrentHashMap<>();
    private @Nullable Sums sums;
    private @Nullable CoverMemo memo;

    private ForSimilarity(Similarity similarity) {
      comparisons = new Comparisons(similarity);
    }

    long[] sums(Audience audience, Supplier<long @Nullable []> first) {
      // A first build can take seconds, and a cancelled selection must not sit it out.
      Cancellation.lock(sumsLock);
      try {
        if (sums == null) {
          long[] given = first.get();
          sums = given == null ? Sums.of(audience, comparisons) : new Sums(audience, given);
        } else if (!sums.audience().isSameAs(audience)) {
          sums = sums.advance(audience, comparisons);
        }
        return sums.bySlot();
      } finally {
        sumsLock.unlock();
      }
    }

    /** The key finds an earlier measurement; whether that is of the same set is then checked. */
    SetSimilarities similaritiesTo(long key, Block[] members, Block[] blocks) {
      SetSimilarities measured =
          SetSimilarities.of(comparisons, members, blocks, measuredSets.get(key));
      if (blocks.length <= 1) {
        // It is soon made again, and would take more memory than the catalogue.
        return measured;
      }
      if (!measuredSets.containsKey(key)
          && measuredSets.size()
              >= Math.min(MOST_MEASURED_SETS, MOST_MEASURED_BYTES / measured.bytes())) {
        measuredSets.clear();
      }
      measuredSets.put(key, measured);
      return measured;
    }

    synchronized CoverMemo coverMemo(Audience audience) {
      if (memo == null) {
        memo = new CoverMemo(audience);
      } else if (!memo.audience().isSameAs(audience)) {
        memo = memo.advance(audience, comparisons);
      }
      return memo;
    }
  }
}
