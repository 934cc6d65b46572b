package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;

/**
 * A source of candidates. A {@code Strategy} makes one for each snapshot of a catalogue, and any
 * number of solver threads then call it at once.
 */
@Internal
public interface Retriever {
  /** What this source has to say about the query. */
  Evidence retrieve(Query query);
}
