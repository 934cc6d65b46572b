package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.pairs.PairWindow;
import org.jspecify.annotations.Nullable;

/** Where a {@link PairCounter}'s windows go. */
@Internal
public interface WindowKeeper {
  /**
   * Replaces a window that is known to differ.
   *
   * @param window null deletes it
   * @param major whether the item gained or lost a user, or a pair with an item right next to it
   * @param live whether it comes from what the user has just done, and not from a past that is
   *     being loaded
   */
  void put(String item, String pseudonym, @Nullable PairWindow window, boolean major, boolean live);

  /** The same, where the caller does not know what the window was. */
  default void overwrite(String item, String pseudonym, @Nullable PairWindow window) {
    put(item, pseudonym, window, true, false);
  }
}
