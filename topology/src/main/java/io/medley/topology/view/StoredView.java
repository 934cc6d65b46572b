package io.medley.topology.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.topology.FeedVariants;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.ViewKey.Kind;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads a catalogue's view from this instance's disk, on any thread. */
@Internal
public final class StoredView {
  private record Defined(Feed feed, FeedVariants options) {}

  final String name;
  final ViewEntries entries;
  final StoredModel model;
  final StoredModel rates;
  private final ViewCache cache;
  private final Map<String, Defined> feeds = new ConcurrentHashMap<>();

  StoredView(String name, PrefixedStore store, ViewCache cache) {
    this.name = name;
    this.cache = cache;
    entries = new ViewEntries(store);
    model = new StoredModel(store.in("parts"));
    rates = new StoredModel(store.in("rates"));
  }

  /** The item without its features and description, or null. Do not change it. */
  public @Nullable Item item(String id) {
    ViewCache.Shown shown = cache.item(entries, id);
    return shown == null ? null : shown.record();
  }

  /** The same, as filters judge it. */
  public @Nullable CatalogItem catalogItem(String id) {
    ViewCache.Shown shown = cache.item(entries, id);
    return shown == null ? null : shown.item();
  }

  /** The options of a feed, or null if there is none of that name. */
  public @Nullable FeedVariants options(String feed) {
    Defined defined = defined(feed);
    return defined == null ? null : defined.options();
  }

  /** Do not change it. */
  @Nullable Feed feed(String feed) {
    Defined defined = defined(feed);
    return defined == null ? null : defined.feed();
  }

  Neighbours neighbours(String id) {
    return cache.neighbours(entries, id);
  }

  FeedbackRules rules() {
    byte[] stored = entries.get(Kind.SETTINGS, "");
    return stored == null
        ? FeedbackRules.DEFAULT
        : CatalogRules.feedbackRules(StoredFormat.CATALOG_SETTINGS.read(stored));
  }

  @Nullable String embedder() {
    byte[] stored = entries.get(Kind.EMBEDDER, "");
    return stored == null ? null : new String(stored, 1, stored.length - 1, UTF_8);
  }

  /** The offset of the model's last part, which names that model. */
  long modelOffset() {
    return entries.offsetOf(Kind.MODEL, "");
  }

  /** Stores a record, and returns false if it is a part of a model that is not complete yet. */
  boolean put(Kind kind, String key, long offset, byte @Nullable [] body) {
    if (kind == Kind.RATES) {
      return body != null && rates.accept(body);
    } else if (kind == Kind.MODEL) {
      boolean complete = body != null && model.accept(body);
      if (complete) {
        entries.put(kind, "", offset, new byte[0]);
      }
      return complete;
    }
    entries.put(kind, key, offset, body);
    switch (kind) {
      case ITEM -> cache.itemChanged(entries, key);
      case NEIGHBOURS -> cache.neighboursChanged(entries, key);
      case FEED -> feeds.remove(key);
      case BEGUN -> {
        feeds.clear();
        model.clear();
        rates.clear();
        if (body == null) {
          cache.forget(entries);
        }
      }
      default -> {}
    }
    return true;
  }

  private @Nullable Defined defined(String feed) {
    return feeds.computeIfAbsent(
        feed,
        unused -> {
          byte[] stored = entries.get(Kind.FEED, feed);
          Feed read = stored == null ? null : StoredFormat.FEED.read(stored);
          return read == null ? null : new Defined(read, FeedVariants.of(feed, read));
        });
  }
}
