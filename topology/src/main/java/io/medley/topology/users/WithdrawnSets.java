package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.learning.SaltedTable;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StorePages;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last version of each withdrawn set, under a key that names no user. */
final class WithdrawnSets {
  private static final int MOVED_AT_ONCE = 1_000;

  private final SaltedTable versions;

  /** Where earlier releases kept them, under hashes without a salt. */
  private final PrefixedStore unsalted;

  private boolean moving;

  WithdrawnSets(PrefixedStore all) {
    versions = new SaltedTable(all.in("versions"));
    unsalted = all.in("withdrawn");
    moving = unsalted.keyFrom("") != null;
  }

  byte @Nullable [] get(Key set) {
    byte[] stored = versions.get(set.toString());
    return stored == null && moving ? unsalted.get(Interactions.pseudonym(set.toString())) : stored;
  }

  void put(Key set, byte[] publication) {
    versions.put(set.toString(), publication);
    if (moving) {
      unsalted.put(Interactions.pseudonym(set.toString()), null);
    }
  }

  /** Gives the salt to some of an earlier release's entries, and returns whether any are left. */
  boolean moveSome() {
    if (moving) {
      Map<String, byte[]> page =
          StorePages.read(
              unsalted.store(),
              unsalted.prefix(),
              "",
              MOVED_AT_ONCE,
              Long.MAX_VALUE,
              bytes -> bytes);
      page.forEach(
          (pseudonym, publication) -> {
            versions.putByPseudonym(pseudonym, publication);
            unsalted.put(pseudonym, null);
          });
      moving = page.size() == MOVED_AT_ONCE;
    }
    return moving;
  }
}
