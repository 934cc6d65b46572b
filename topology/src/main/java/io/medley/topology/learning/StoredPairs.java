package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairWindow;
import io.medley.topology.store.PrefixedStore;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One catalogue's pair counts in RocksDB: a {@link PairWindow} under {@code item/pseudonym} for
 * each user of each item. Each user's part is so stored apart, and deleting it is exact. An item's
 * counts need only the keys that start with it, so items can be spread over partitions.
 */
@Internal
public final class StoredPairs {
  /** Sorts after every pseudonym, which is hexadecimal. */
  private static final String AFTER_ALL_USERS = "~";

  private final PrefixedStore all;
  private final PrefixedStore windows;

  public StoredPairs(PrefixedStore store) {
    all = store;
    windows = store.in("window");
  }

  /** The sum of the item's first {@value PairWindow#MOST_USERS} windows. Any thread may call it. */
  public Neighbours neighbours(String item) {
    return sum(item).neighbours();
  }

  /** An item's neighbours, and from how many users' windows they come. */
  public record Sum(Neighbours neighbours, int users) {}

  /** As {@link #neighbours}. */
  public Sum sum(String item) {
    WindowSum sum = new WindowSum();
    of(item)
        .scan(
            (user, window) -> {
              sum.add(window);
              return sum.windows() < PairWindow.MOST_USERS;
            });
    return new Sum(sum.neighbours(), sum.windows());
  }

  /** Whether the item has a window. */
  public boolean hasCounts(String item) {
    return of(item).keyFrom("") != null;
  }

  /** The next item that has counts, in the store's order; null stands for the start and the end. */
  public @Nullable String itemAfter(@Nullable String item) {
    String key = windows.keyFrom(item == null ? "" : name(item) + "/" + AFTER_ALL_USERS);
    return key == null ? null : key.substring(key.indexOf(':') + 1, key.lastIndexOf('/'));
  }

  /** Marks the items whose neighbours have changed since they were last written to the view. */
  public PrefixedStore unsentItems() {
    return all.in("unsent");
  }

  /** Marks the pseudonyms whose history has changed since their windows were written. */
  public PrefixedStore uncountedUsers() {
    return all.in("uncounted");
  }

  /** Marks a description of the rules under which all other users have been counted. */
  public PrefixedStore countedUnder() {
    return all.in("rules");
  }

  /**
   * Stores a window in the form that {@link PairFormats} gives it, and returns whether that is
   * news.
   *
   * @param window null deletes
   * @param major whether the change may be more than a shift at the window's edge. Only then can it
   *     also be a repeat, as in a recount
   */
  public boolean put(String item, String pseudonym, byte @Nullable [] window, boolean major) {
    if (major && Arrays.equals(of(item).get(pseudonym), window)) {
      return false;
    }
    of(item).put(pseudonym, window);
    return true;
  }

  private PrefixedStore of(String item) {
    return windows.in(name(item));
  }

  /** An id may hold slashes. With its length in front, none is a prefix of another. */
  private static String name(String item) {
    return item.length() + ":" + item;
  }
}
