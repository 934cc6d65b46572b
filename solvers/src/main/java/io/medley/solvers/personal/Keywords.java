package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.personal.retrieve.KeywordSearch;

/**
 * A search text, with the index that finds its words. {@code SearchIndex} of {@code medley-search}
 * makes one, for {@link Request#keywords}.
 */
public interface Keywords {
  /** The most characters in a search text. */
  int MAX_LENGTH = 10_000;

  /** Begins to search these items, once the index holds them. The caller closes the result. */
  @Internal
  KeywordSearch open(ItemNumbers items);
}
