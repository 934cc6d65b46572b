package io.medley.topology.store;

import io.medley.solvers.Internal;
import java.util.Map;
import java.util.function.BiConsumer;

/** One pass over a part of a store, a page at a time, so that other work can go on in between. */
@Internal
public final class StoreWalk {
  private static final int PAGE_ENTRIES = 2_000;
  private static final long PAGE_BYTES = 4 << 20;

  private final PrefixedStore store;
  private String last = "";
  private boolean done;

  public StoreWalk(PrefixedStore store) {
    this.store = store;
  }

  /** Hands over the next page, which the visitor may change, and says whether more may follow. */
  public boolean step(BiConsumer<String, byte[]> visitor) {
    return step(PAGE_ENTRIES, visitor);
  }

  /** The same, with a page of at most so many entries, which are at least one. */
  public boolean step(int most, BiConsumer<String, byte[]> visitor) {
    if (!done) {
      Map<String, byte[]> page =
          StorePages.read(store.store(), store.prefix(), last, most, PAGE_BYTES, bytes -> bytes);
      done = page.isEmpty();
      page.forEach(
          (key, value) -> {
            visitor.accept(key, value);
            last = key;
          });
    }
    return !done;
  }

  /** Deletes the next page, and says whether more may follow. */
  public boolean deleteSome() {
    return step((key, value) -> store.put(key, null));
  }

  public boolean isDone() {
    return done;
  }
}
