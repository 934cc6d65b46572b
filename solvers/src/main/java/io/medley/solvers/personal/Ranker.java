package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Turns the retrievers' evidence into one relevance an item. Many threads call it at once. */
@Internal
public interface Ranker {
  /**
   * The relevance of each item that the query allows: finite, and higher for a better one.
   *
   * @param evidence one for each of the {@link Strategy}'s retrievers, in their order
   */
  IntToDoubleFunction rank(Query query, List<Evidence> evidence);
}
