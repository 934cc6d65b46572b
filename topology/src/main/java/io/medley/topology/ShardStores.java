package io.medley.topology;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** One shard's RocksDB stores, keyed {@code catalog/name} but for the shelves of learning. */
final class ShardStores {
  static final String ITEMS = "items";
  static final String FEEDS = "feeds";
  static final String PUBLISHED = "published";
  static final String LEARNING = "learning";

  private final KeyValueStore<String, byte[]> items;
  private final KeyValueStore<String, byte[]> feeds;
  private final KeyValueStore<String, byte[]> published;
  private final Shelf learning;
  private final Histories histories;

  ShardStores(ProcessingContext context, TopologySettings settings) {
    items = context.getStateStore(ITEMS);
    feeds = context.getStateStore(FEEDS);
    published = context.getStateStore(PUBLISHED);
    learning = new Shelf(context.getStateStore(LEARNING), "");
    histories = new Histories(learning.in("history"), settings.historyLimit);
  }

  /** Declares the stores, and returns their names. */
  static String[] addTo(StreamsBuilder builder) {
    return declare(builder, ITEMS, FEEDS, PUBLISHED, LEARNING);
  }

  static String[] declare(StreamsBuilder builder, String... names) {
    Stream.of(names)
        .map(Stores::persistentKeyValueStore)
        .map(store -> Stores.keyValueStoreBuilder(store, Serdes.String(), Serdes.ByteArray()))
        .forEach(builder::addStateStore);
    return names;
  }

  /** Null deletes. */
  void putItem(Key key, byte @Nullable [] stored) {
    items.put(key.toString(), stored);
  }

  /** An item that its catalogue is known to hold. */
  Item item(Key key) {
    return StoredFormat.ITEM.read(Objects.requireNonNull(items.get(key.toString())));
  }

  /** A page of a catalogue's stored items, as {@link Catalogs#items} cuts them. */
  Map<String, byte[]> items(String catalog, String after, int limit, long bytes) {
    return Catalogs.page(items, catalog + "/", after, limit, bytes, stored -> stored);
  }

  Histories histories() {
    return histories;
  }

  StoredModel model(String catalog) {
    return new StoredModel(learning.in("model").in(catalog));
  }

  /** Marks the catalogues of which the users' partitions have been sent a whole copy. */
  Shelf copies() {
    return learning.in("copied");
  }

  void forEachItem(BiConsumer<Key, Item> action) {
    forEach(items, (key, bytes) -> action.accept(key, StoredFormat.ITEM.read(bytes)));
  }

  /** Null deletes. */
  void putFeed(Key key, @Nullable Change change) {
    feeds.put(key.toString(), change == null ? null : change.toBytes());
  }

  void forEachFeed(BiConsumer<Key, Change> action) {
    forEach(feeds, (key, bytes) -> action.accept(key, Change.fromBytes(bytes)));
  }

  Publication publication(Key key) {
    byte[] bytes = published.get(key.toString());
    return bytes == null ? Publication.NONE : Publication.fromBytes(bytes);
  }

  void putPublication(Key key, Publication publication) {
    published.put(key.toString(), publication.toBytes());
  }

  private static void forEach(KeyValueStore<String, byte[]> store, BiConsumer<Key, byte[]> action) {
    try (KeyValueIterator<String, byte[]> entries = store.all()) {
      while (entries.hasNext()) {
        KeyValue<String, byte[]> entry = entries.next();
        action.accept(Key.parse(entry.key), entry.value);
      }
    }
  }
}
