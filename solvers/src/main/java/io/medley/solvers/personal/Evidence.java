package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import java.util.List;

/** One {@link Retriever}'s answer to one {@link Query}. It is for one thread. */
@Internal
public interface Evidence {
  /** The answer of a source that has nothing to say. */
  Evidence NONE =
      new Evidence() {
        @Override
        public int[] best(int count) {
          return new int[0];
        }

        @Override
        public double score(int item) {
          return 0;
        }
      };

  /** Up to this many of the best items, none of which the query excludes. */
  int[] best(int count);

  /**
   * A finite score for any item that the query allows, higher for a better one. It is also asked
   * about pins and other sources' candidates; a source that knows nothing of an item gives 0.
   */
  double score(int item);

  /** What the {@link LearnedRanker} may weigh. A signal that is left out counts as 0. */
  default List<Signal> signals() {
    return List.of();
  }

  /** The user's items that speak most for this item, strongest first; perhaps none. */
  default List<String> because(int item) {
    return List.of();
  }

  /** Whether this source is the item's reason, whatever the others say of it. */
  default boolean decides(int item) {
    return false;
  }
}
