package io.medley.topology.store;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Entries that outlive the user whom they are about. Their keys are hashed with a random salt,
 * which each table draws for itself, so they match no hash that is computed or kept elsewhere.
 */
@Internal
public final class SaltedTable {
  private static final byte FORMAT = 1;
  private static final int SALT_BYTES = 32;
  private static final int MOVED_AT_ONCE = 1_000;
  private static final String SALT = "salt";

  private final PrefixedStore store;

  /** Null until the first entry. */
  private @Nullable String salt;

  /** Null once it is empty. */
  private @Nullable PrefixedStore unsalted;

  /** Takes the place, if any, where earlier releases kept the entries under their plain keys. */
  public SaltedTable(PrefixedStore store, @Nullable PrefixedStore unsalted) {
    this.store = store;
    this.unsalted = unsalted == null || unsalted.keyFrom("") == null ? null : unsalted;
    byte[] stored = store.get(SALT);
    if (stored != null) {
      StoredFormat.requireKnown("salt", stored[0], FORMAT);
      salt = HexFormat.of().formatHex(stored);
    }
  }

  public byte @Nullable [] get(String key) {
    byte[] value = salt == null ? null : store.get(salted(key));
    return value == null && unsalted != null ? unsalted.get(key) : value;
  }

  public void put(String key, byte[] value) {
    drawSalt();
    store.put(salted(key), value);
    if (unsalted != null) {
      unsalted.put(key, null);
    }
  }

  /** For a table that no earlier release had. */
  public void remove(String key) {
    if (get(key) != null) {
      store.put(salted(key), null);
    }
  }

  /** Gives the salt to some of an earlier release's entries, and returns whether any are left. */
  public boolean moveSome() {
    if (unsalted != null) {
      Map<String, byte[]> page =
          StorePages.read(
              unsalted.store(), unsalted.prefix(), "", MOVED_AT_ONCE, Long.MAX_VALUE, same -> same);
      page.forEach(this::put);
      unsalted = page.size() < MOVED_AT_ONCE ? null : unsalted;
    }
    return unsalted != null;
  }

  private void drawSalt() {
    if (salt == null) {
      byte[] drawn = new byte[1 + SALT_BYTES];
      new SecureRandom().nextBytes(drawn);
      drawn[0] = FORMAT;
      store.put(SALT, drawn);
      salt = HexFormat.of().formatHex(drawn);
    }
  }

  private String salted(String key) {
    return Interactions.pseudonym(salt + key);
  }
}
