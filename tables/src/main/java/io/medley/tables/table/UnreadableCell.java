package io.medley.tables.table;

import io.medley.solvers.Internal;

/** A cell holds no number or time at all, as opposed to one that could mean two things. */
@Internal
public final class UnreadableCell extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  UnreadableCell(String message) {
    super(message);
  }
}
