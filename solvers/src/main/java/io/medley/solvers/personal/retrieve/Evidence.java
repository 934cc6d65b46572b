package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One {@link Retriever}'s answer to one {@link Query}. It is for one thread. */
@Internal
public interface Evidence {
  /** The answer of a source that has nothing to say. */
  Evidence NONE = ofSignals(List.of());

  /** The answer of a source that offers no item and is no item's reason, but helps to rank. */
  static Evidence ofSignals(List<Signal> signals) {
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return new int[0];
      }

      @Override
      public double score(int item) {
        return 0;
      }

      @Override
      public List<Signal> signals() {
        return signals;
      }
    };
  }

  /** Up to this many of the best items, none of which the query excludes. */
  int[] best(int count);

  /**
   * A finite score for any item that the query allows, higher for a better one. It is also asked
   * about pins and other sources' candidates; a source that knows nothing of an item gives 0.
   */
  double score(int item);

  /** What the {@code LearnedRanker} may weigh. A signal that is left out counts as 0. */
  default List<Signal> signals() {
    return List.of();
  }

  /**
   * The user's items that speak most for this item, strongest first; perhaps none. Null if this
   * source is not true as the item's reason.
   */
  default @Nullable List<String> because(int item) {
    return null;
  }

  /** Whether it goes by the profile's items, so that a reason of its own should name some. */
  default boolean isAboutItems() {
    return signals().stream().anyMatch(Signal::isPersonal);
  }

  /** Whether this source ties the item to a request's subject, which lets it into the answer. */
  default boolean links(int item) {
    return false;
  }

  /** Whether this source is the item's reason, whatever the others say of it. */
  default boolean decides(int item) {
    return false;
  }
}
