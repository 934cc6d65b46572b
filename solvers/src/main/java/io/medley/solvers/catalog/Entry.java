package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a catalogue holds of an item but its vector. See {@link CatalogItem} for the fields.
 *
 * @param hash a lasting hash of the id, for coins and for sampling; never negative
 * @param score the score that selections go by, or NaN for none
 * @param ownScore the score that it came with, or NaN; a model or a request may have set the other
 */
@Internal
public record Entry(
    String id,
    long hash,
    LabelSet labels,
    double score,
    double ownScore,
    double cost,
    @Nullable Instant expiresAt,
    boolean available,
    @Nullable String group,
    Map<String, Object> attributes,
    String title) {

  /** The entry of an item that is in no catalogue. */
  public static Entry of(CatalogItem item) {
    return of(item, new LabelSet(0, item.labels()), scoreOf(item));
  }

  static Entry of(CatalogItem item, LabelSet labels, double score) {
    return new Entry(
        item.id(),
        hash(item.id()),
        labels,
        score,
        scoreOf(item),
        item.cost(),
        item.expiresAt(),
        item.available(),
        item.group() == null ? null : SharedValues.of(item.group()),
        SharedValues.inMap(item.attributes()),
        item.title());
  }

  static double scoreOf(CatalogItem item) {
    return item.score() == null ? Double.NaN : item.score();
  }

  /** What a rule reads as {@code item.NAME}; null if the item has no such value. */
  public @Nullable Object field(String name) {
    return switch (name) {
      case "id" -> id;
      case "title" -> title;
      case "labels" -> labels.names();
      case "score" -> Double.isNaN(ownScore) ? null : ownScore;
      case "cost" -> cost;
      case "available" -> available;
      case "group" -> group;
      default -> attributes.get(name);
    };
  }

  /** The whole item. */
  public CatalogItem toItem(float[] features) {
    Double given = Double.isNaN(score) ? null : score;
    return new CatalogItem(
        id, labels.names(), features, given, cost, expiresAt, available, group, attributes, title);
  }

  /** The same item in an {@link Excerpt}, where nothing expires. */
  Entry inExcerpt(LabelSet renumbered, double newScore) {
    return new Entry(
        id, hash, renumbered, newScore, ownScore, cost, null, available, group, attributes, title);
  }

  public boolean expiredAt(Instant now) {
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
