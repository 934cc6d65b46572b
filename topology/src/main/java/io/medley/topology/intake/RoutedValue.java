package io.medley.topology.intake;

import io.medley.solvers.Internal;
import org.jspecify.annotations.Nullable;

/** A value on its way out of a processor. */
@Internal
public record RoutedValue(Route route, byte @Nullable [] value) {
  /** Where it goes. */
  public enum Route {
    ONWARD,
    DEAD_LETTERS,
    ALL_USERS,
    /** To the shard whose address is the key. */
    SHARD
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
