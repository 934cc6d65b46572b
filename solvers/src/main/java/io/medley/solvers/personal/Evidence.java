package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import java.util.BitSet;

/** One {@link Retriever}'s answer to one {@link Query}. It is for one thread. */
@Internal
public interface Evidence {
  /** Up to this many of the best items, none of which the query excludes. The caller owns them. */
  BitSet best(int count);

  /**
   * A finite score for any item that the query allows, higher for a better one. It is also asked
   * about pins and other sources' candidates; a source that knows nothing of an item gives 0.
   */
  double score(int item);

  /** The evidence of a source that scores every item. It takes over the array. */
  static Evidence ofAll(double[] scores, Query query) {
    query.excluded().stream().forEach(item -> scores[item] = Shortlist.EXCLUDED);
    return new Evidence() {
      @Override
      public BitSet best(int count) {
        return Shortlist.of(scores, count);
      }

      @Override
      public double score(int item) {
        return scores[item];
      }
    };
  }
}
