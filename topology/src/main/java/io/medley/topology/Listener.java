package io.medley.topology;

import java.time.Duration;

/**
 * Hears what one instance does, for metrics. It is called from stream and solver threads, and must
 * return at once. Work that is rolled back and done again is heard twice.
 */
public interface Listener {
  /** A selection has been made, whether or not it differs from the last. */
  default void solved(Duration took) {}

  /** A record from this topic has been sent to the dead letters. */
  default void deadLetter(String sourceTopic) {}
}
