package io.medley.topology;

import org.jspecify.annotations.Nullable;

/** A value on its way out of a processor. */
record Output(Route route, byte @Nullable [] value) {
  /** Where it goes. */
  enum Route {
    ONWARD,
    DEAD_LETTERS,
    ALL_USERS
  }

  static Output onward(byte @Nullable [] value) {
    return new Output(Route.ONWARD, value);
  }

  static Output letter(byte @Nullable [] value) {
    return new Output(Route.DEAD_LETTERS, value);
  }

  boolean deadLetter() {
    return route == Route.DEAD_LETTERS;
  }
}
