package io.medley.topology.schedule;

/**
 * Where one set stands in its life cycle. A shared feed's set, each user's set and a personal
 * feed's pass over all of its users go through the same states, driven by a {@link
 * SelectionLifeCycle}.
 *
 * <pre>
 *   CURRENT --markStale--&gt; STALE --start, after the interval--+
 *      |                     |                                |
 *   request               request                             v
 *      +--------------------&gt;+--&gt; DUE --------start-----&gt; SELECTING --succeed-------------&gt; CURRENT
 *                            ^     ^                       | | | ^  --succeed, unsettled--&gt; STALE
 *                            |     +--------abandon--------+ | | |
 *                            |                               | | +--start, after a pause--+
 *                            +--any end-- OVERTAKEN &lt;-request+ |                          |
 *                            |                                 +--fail--&gt; FAILED ---------+
 *                            +------------------request---------------------+
 * </pre>
 */
enum SelectionState {
  /** What is published is up to date. */
  CURRENT,
  /** Selecting again may give a better set, but it waits for the feed's interval. */
  STALE,
  /** A selection is owed, and starts as soon as it can. */
  DUE,
  /** A selection is queued or running. */
  SELECTING,
  /** A selection is queued or running, and another has been requested since it started. */
  OVERTAKEN,
  /** The last selection failed. */
  FAILED;

  boolean canMoveTo(SelectionState next) {
    return switch (this) {
      case CURRENT -> next == STALE || next == DUE;
      case STALE, FAILED -> next == DUE || next == SELECTING;
      case DUE -> next == SELECTING;
      case SELECTING -> next != SELECTING;
      case OVERTAKEN -> next == DUE;
    };
  }
}
