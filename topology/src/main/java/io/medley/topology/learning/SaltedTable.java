package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Entries that outlive the user whom they are about. Their keys are hashed with a random salt,
 * which each table draws for itself, so they match no hash that is computed or kept elsewhere.
 */
@Internal
public final class SaltedTable {
  private static final byte FORMAT = 1;
  private static final int SALT_BYTES = 32;
  private static final String SALT = "salt";

  private final PrefixedStore store;

  /** Null until the first entry. */
  private @Nullable String salt;

  public SaltedTable(PrefixedStore store) {
    this.store = store;
    byte[] stored = store.get(SALT);
    if (stored != null) {
      StoredFormat.requireKnown("salt", stored[0], FORMAT);
      salt = HexFormat.of().formatHex(stored);
    }
  }

  public byte @Nullable [] get(String name) {
    return salt == null ? null : store.get(salted(Interactions.pseudonym(name)));
  }

  public void put(String name, byte[] value) {
    putByPseudonym(Interactions.pseudonym(name), value);
  }

  /** As {@link #put}, where only the name's {@link Interactions#pseudonym} is known. */
  public void putByPseudonym(String pseudonym, byte[] value) {
    if (salt == null) {
      byte[] drawn = new byte[1 + SALT_BYTES];
      new SecureRandom().nextBytes(drawn);
      drawn[0] = FORMAT;
      store.put(SALT, drawn);
      salt = HexFormat.of().formatHex(drawn);
    }
    store.put(salted(pseudonym), value);
  }

  private String salted(String pseudonym) {
    return Interactions.pseudonym(salt + pseudonym);
  }
}
