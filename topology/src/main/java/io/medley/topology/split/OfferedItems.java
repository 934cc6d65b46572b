package io.medley.topology.split;

import io.medley.schemas.Item;
import io.medley.schemas.Records;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.Conversions;
import io.medley.topology.embedding.VectorShape;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.store.StoredFormat;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the shards have sent the owner to choose from: the catalogue's audience, and their
 * candidates. Up to {@code audience.limit} items, that is the whole catalogue. It is in memory
 * only.
 */
final class OfferedItems {
  private record Offered(int shard, String title, @Nullable String url, Set<String> feeds) {}

  private final LearnedCatalog items;
  private final Map<String, Offered> byId = new HashMap<>();
  private final Map<String, Set<String>> idsByToken = new HashMap<>();

  /**
   * Items that no shard tells of any more. They stay until every shard is up to date, as one that
   * has restarted, or has been sent them, is about to tell of them again.
   */
  private final Set<String> unclaimed = new HashSet<>();

  private boolean refusedAny;
  private long revision;

  OfferedItems(int audienceLimit) {
    items = new LearnedCatalog(audienceLimit);
  }

  LearnedCatalog inMemory() {
    return items;
  }

  /** Grows with each change. */
  long revision() {
    return revision;
  }

  void markChanged() {
    revision++;
  }

  /** Takes the items that have the catalogue's shape; returns how many those are. */
  int take(ToOwner.Contribution contribution, @Nullable VectorShape shape) {
    long before = revision;
    items.sent().noteEmbeddedVectors(shape != null && shape.embedder() != null);
    for (ToOwner.Contributed one : contribution.items()) {
      Offered old = byId.get(one.id());
      if (one.item() != null) {
        put(one, StoredFormat.ITEM.read(one.item()), contribution.shard(), shape);
      } else if (old != null && old.shard() == contribution.shard()) {
        unclaimed.add(one.id());
      }
    }
    return (int) (revision - before);
  }

  /** The shard will send all its items again. */
  void disown(int shard) {
    byId.forEach(
        (id, offered) -> {
          if (offered.shard() == shard) {
            unclaimed.add(id);
          }
        });
  }

  /** Returns whether the item was here. */
  boolean remove(String id) {
    unclaimed.remove(id);
    Offered old = byId.remove(id);
    if (old == null) {
      return false;
    }
    takeFromFeeds(id, old);
    revision++;
    return items.remove(id);
  }

  /** Removes the unclaimed items but for those that are to be kept, and returns how many. */
  int removeUnclaimed(Predicate<String> kept) {
    List<String> ids = unclaimed.stream().filter(kept.negate()).toList();
    ids.forEach(this::remove);
    return ids.size();
  }

  /**
   * Removes everything unless it holds all that it was sent of this shape; returns whether it did.
   */
  boolean clearUnlessFits(VectorShape shape) {
    if (!refusedAny && (byId.isEmpty() || items.sent().dimension() == shape.dimension())) {
      return false;
    }
    List.copyOf(byId.keySet()).forEach(this::remove);
    refusedAny = false;
    return true;
  }

  /** An item with nothing but its title and its URL; those are empty once it has left. */
  Item shown(String id) {
    Item item = Records.withDefaults(Item.class);
    Offered offered = byId.get(id);
    if (offered != null) {
      item.setTitle(offered.title());
      item.setUrl(offered.url());
    }
    return item;
  }

  /** A new set of the ids that are offered for the feed with this token. */
  Set<String> offeredFor(String token) {
    return new HashSet<>(idsByToken.getOrDefault(token, Set.of()));
  }

  private void takeFromFeeds(String id, Offered old) {
    for (String token : old.feeds()) {
      idsByToken.computeIfPresent(
          token, (unused, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
    }
  }

  private void put(ToOwner.Contributed one, Item item, int shard, @Nullable VectorShape shape) {
    String id = one.id();
    CatalogItem converted = Conversions.catalogItem(id, item);
    int dimension = converted.features().length;
    if ((shape != null && dimension != shape.dimension())
        || (!byId.isEmpty() && dimension != items.sent().dimension())) {
      refusedAny = true;
      return;
    }
    items.put(converted);
    Offered old =
        byId.put(id, new Offered(shard, item.getTitle(), item.getUrl(), one.offeredFor()));
    if (old != null) {
      takeFromFeeds(id, old);
    }
    one.offeredFor()
        .forEach(token -> idsByToken.computeIfAbsent(token, unused -> new HashSet<>()).add(id));
    unclaimed.remove(id);
    revision++;
  }
}
