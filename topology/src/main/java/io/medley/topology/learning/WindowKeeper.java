package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.pairs.PairWindow;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link PairCounter}'s windows go: into its own store, or to the shards of their items.
 */
@Internal
public interface WindowKeeper {
  /**
   * Replaces a window that is known to differ.
   *
   * @param window null deletes it
   * @param major whether the item gained or lost a user, or a pair with an item right next to it
   */
  void put(String item, String pseudonym, @Nullable PairWindow window, boolean major);

  /** The same, where the caller does not know what the window was. */
  default void overwrite(String item, String pseudonym, @Nullable PairWindow window) {
    put(item, pseudonym, window, true);
  }

  /** Hears of each item whose counts change. */
  interface Listener {
    /** Called on the stream thread, after the write. */
    void changed(String item, boolean major);
  }

  /** Keeps them in this store. */
  static WindowKeeper in(StoredPairs stored, Listener listener) {
    return new WindowKeeper() {
      @Override
      public void put(String item, String pseudonym, @Nullable PairWindow window, boolean major) {
        stored.put(item, pseudonym, window == null ? null : PairFormats.write(window));
        listener.changed(item, major);
      }

      @Override
      public void overwrite(String item, String pseudonym, @Nullable PairWindow window) {
        PairWindow old = stored.window(item, pseudonym);
        if (!Objects.equals(old, window)) {
          put(item, pseudonym, window, PairCounter.isMajor(old, window));
        }
      }
    };
  }
}
