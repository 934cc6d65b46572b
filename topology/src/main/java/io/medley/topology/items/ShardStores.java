package io.medley.topology.items;

import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.publish.Publication;
import io.medley.topology.shown.OutcomeLedger;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreDeclarations;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredSettings;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One shard's RocksDB stores, keyed {@code catalog/name}; only {@code learning} is divided by
 * prefixes.
 */
@Internal
public final class ShardStores {
  public static final String ITEMS = "items";
  public static final String FEEDS = "feeds";
  public static final String PUBLISHED = "published";
  public static final String LEARNING = "learning";

  private final KeyValueStore<String, byte[]> items;
  private final KeyValueStore<String, byte[]> feeds;
  private final KeyValueStore<String, byte[]> published;
  private final PrefixedStore learning;

  public ShardStores(ProcessingContext context) {
    items = context.getStateStore(ITEMS);
    feeds = context.getStateStore(FEEDS);
    published = context.getStateStore(PUBLISHED);
    learning = new PrefixedStore(context.getStateStore(LEARNING), "");
  }

  /** Declares the stores, and returns their names. */
  public static String[] addTo(StreamsBuilder builder, TopologySettings settings) {
    return StoreDeclarations.declare(builder, settings, ITEMS, FEEDS, PUBLISHED, LEARNING);
  }

  /** A catalogue's stored items, by id. */
  public PrefixedStore itemsOf(String catalog) {
    return new PrefixedStore(items, "").in(catalog);
  }

  /** Where the embedded vectors are kept, under prefixes of their own. */
  PrefixedStore vectors() {
    return learning;
  }

  /** The histories that earlier releases kept here too, by {@code pseudonym/item}. */
  public PrefixedStore formerHistories(String catalog) {
    return learning.in("history").in(catalog);
  }

  /** Marks the partitions of users that have histories of a catalogue. */
  public PrefixedStore partitionsWithFeedback(String catalog) {
    return learning.in("feedback").in(catalog);
  }

  /** By id, the {@link RecentPatches} that are not in their item's entry. */
  PrefixedStore patches(String catalog) {
    return learning.in("patches").in(catalog);
  }

  /** What the shard remembers of the selections topic. */
  public PrefixedStore outbox() {
    return learning.in("outbox");
  }

  public StoredSettings settings() {
    return new StoredSettings(learning.in("settings"));
  }

  public StoredModel model(String catalog) {
    return new StoredModel(learning.in("model").in(catalog));
  }

  /** A catalogue's click rates. */
  public StoredModel rates(String catalog) {
    return new StoredModel(learning.in("rates").in(catalog));
  }

  /** The counts that those are worked out from. */
  public PrefixedStore shown(String catalog) {
    return learning.in("shown").in(catalog);
  }

  /** The outcomes of a catalogue's feeds. */
  public OutcomeLedger outcomes(String catalog) {
    return new OutcomeLedger(
        learning.in("outcomes").in(catalog),
        name -> {
          byte[] entry = feedsOf(catalog).get(name);
          return entry == null ? null : feedIn(entry);
        });
  }

  /** The pair counts of a catalogue that is not split. */
  public PrefixedStore pairs(String catalog) {
    return learning.in("pairs").in(catalog);
  }

  /** All that is kept only for split catalogues, under prefixes of its own. */
  public PrefixedStore split() {
    return learning.in("split");
  }

  /** Where the shard counts its marks on the views topic. */
  public PrefixedStore marks() {
    return learning.in("position");
  }

  /** The catalogues that have a history or a model, whether or not they have items. */
  public List<String> catalogsWithFeedback() {
    return Stream.of("history", "feedback", "model", "shown", "rates")
        .flatMap(part -> learning.in(part).parts().stream())
        .toList();
  }

  /** How far the view of each catalogue is, for those that have one. */
  public PrefixedStore views() {
    return learning.in("view");
  }

  /** Earlier releases marked here the catalogues that they had copied to the users' partitions. */
  public PrefixedStore formerCopies() {
    return learning.in("copied");
  }

  /** A catalogue's feeds, by name, each as the bytes of a {@link CheckedRecord}. */
  public PrefixedStore feedsOf(String catalog) {
    return new PrefixedStore(feeds, "").in(catalog);
  }

  /** The definition in an entry of the store of feeds. */
  public static Feed feedIn(byte[] entry) {
    return StoredFormat.FEED.read(Objects.requireNonNull(CheckedRecord.fromBytes(entry).stored()));
  }

  public void forEachItem(BiConsumer<Key, byte[]> action) {
    forEach(items, action);
  }

  /** Null deletes. */
  public void putFeed(Key key, @Nullable CheckedRecord checked) {
    feeds.put(key.toString(), checked == null ? null : checked.toBytes());
  }

  public void forEachFeed(BiConsumer<Key, CheckedRecord> action) {
    forEach(feeds, (key, bytes) -> action.accept(key, CheckedRecord.fromBytes(bytes)));
  }

  public Publication publication(Key key) {
    byte[] bytes = published.get(key.toString());
    return bytes == null ? Publication.NONE : Publication.fromBytes(bytes);
  }

  public void putPublication(Key key, Publication publication) {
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
