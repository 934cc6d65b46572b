package io.medley.tables;

import io.medley.solvers.Internal;

/** A source that knows before it is read whether its items have descriptions. */
@Internal
public interface DescribedSource extends ItemSource {
  /** Whether any of the items may have a description. */
  boolean hasText();
}
