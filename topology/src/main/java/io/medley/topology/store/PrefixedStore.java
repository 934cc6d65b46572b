package io.medley.topology.store;

import io.medley.solvers.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a store under one prefix. Small tables share a store, since each store is one more
 * changelog partition in every transaction. Any thread may read.
 */
@Internal
public record PrefixedStore(KeyValueStore<String, byte[]> store, String prefix) {
  private static final StringSerializer TEXT = new StringSerializer();
  private static final byte[] MARK = {1};

  /** The part within this one; the name holds no slash. */
  public PrefixedStore in(String name) {
    return new PrefixedStore(store, prefix + name + "/");
  }

  public byte @Nullable [] get(String key) {
    return store.get(prefix + key);
  }

  /** Null deletes. */
  public void put(String key, byte @Nullable [] value) {
    store.put(prefix + key, value);
  }

  /** Sets or clears an entry that says only that it is there. */
  public void mark(String key, boolean present) {
    put(key, present ? MARK : null);
  }

  /** Reads in key order while the reader returns true, and says whether there was an entry. */
  public boolean scan(BiPredicate<String, byte[]> reader) {
    try (KeyValueIterator<String, byte[]> entries = store.prefixScan(prefix, TEXT)) {
      boolean any = entries.hasNext();
      boolean wanted = true;
      while (wanted && entries.hasNext()) {
        KeyValue<String, byte[]> entry = entries.next();
        wanted = reader.test(entry.key.substring(prefix.length()), entry.value);
      }
      return any;
    }
  }

  public void forEach(BiConsumer<String, byte[]> reader) {
    scan(
        (key, value) -> {
          reader.accept(key, value);
          return true;
        });
  }

  public List<String> keys() {
    List<String> keys = new ArrayList<>();
    forEach((key, value) -> keys.add(key));
    return keys;
  }

  /** Deletes every entry, and returns how many there were. */
  public int clear() {
    List<String> keys = keys();
    keys.forEach(key -> put(key, null));
    return keys.size();
  }
}
