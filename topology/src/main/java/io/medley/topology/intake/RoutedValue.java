package io.medley.topology.intake;

import io.medley.solvers.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A value on its way out of a processor.
 *
 * @param partitioner only for a selection
 */
@Internal
public record RoutedValue(Route route, byte @Nullable [] value, @Nullable Partitioner partitioner) {
  /** Where it goes. */
  public enum Route {
    ONWARD,
    DEAD_LETTERS,
    ALL_USERS,
    /** To the partition of the user whom the key names. */
    USER,
    /** To every partition of sources, if there are any. */
    SOURCES,
    /** To the view on every instance. */
    VIEWS,
    /** To the shard whose address is the key. */
    SHARD
  }

  /** Chooses a key's partition. The sink calls it on the stream thread, within the forwarding. */
  public interface Partitioner {
    int partition(byte[] key, int partitions);
  }

  public RoutedValue(Route route, byte @Nullable [] value) {
    this(route, value, null);
  }

  public static RoutedValue onward(byte @Nullable [] value) {
    return new RoutedValue(Route.ONWARD, value);
  }

  static RoutedValue letter(byte @Nullable [] value) {
    return new RoutedValue(Route.DEAD_LETTERS, value);
  }

  public boolean deadLetter() {
    return route == Route.DEAD_LETTERS;
  }
}
