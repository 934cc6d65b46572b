package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * The labels that a candidate needs, and those that it must not have.
 *
 * @param only unless empty, it needs one of these
 * @param require it needs all of these
 * @param without it has none of these
 */
@Internal
public record LabelFilter(Set<String> only, Set<String> require, Set<String> without) {
  /** Whether every item passes. */
  public boolean isOpen() {
    return only.isEmpty() && require.isEmpty() && without.isEmpty();
  }

  public boolean allows(List<String> labels) {
    return (only.isEmpty() || !Collections.disjoint(only, labels))
        && labels.containsAll(require)
        && Collections.disjoint(without, labels);
  }
}
