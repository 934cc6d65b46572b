package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * All that a catalogue holds of an item but its vector.
 *
 * @param id the item's id
 * @param hash a lasting hash of the id, for coins and for sampling; never negative
 * @param labels its labels
 * @param score its score, or NaN for none
 * @param cost its cost
 * @param expiresAt its expiry, or null
 */
@Internal
public record Entry(
    String id, long hash, LabelSet labels, double score, double cost, @Nullable Instant expiresAt) {

  static Entry of(CatalogItem item, LabelSet labels) {
    double score = item.score() == null ? Double.NaN : item.score();
    return new Entry(item.id(), hash(item.id()), labels, score, item.cost(), item.expiresAt());
  }

  boolean expiredAt(Instant now) {
    return expiresAt != null && !expiresAt.isAfter(now);
  }

  /** FNV-1a, then MurmurHash3's finaliser. Published sets depend on it, so it must never change. */
  static long hash(String id) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < id.length(); i++) {
      hash = (hash ^ id.charAt(i)) * 0x100000001b3L;
    }
    hash = (hash ^ (hash >>> 33)) * 0xff51afd7ed558ccdL;
    hash = (hash ^ (hash >>> 33)) * 0xc4ceb9fe1a85ec53L;
    return (hash ^ (hash >>> 33)) >>> 1;
  }
}
