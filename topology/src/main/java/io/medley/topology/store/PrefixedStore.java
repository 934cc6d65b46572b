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
    try (KeyValueIterator<String, byte[]> entries = entries()) {
      boolean any = entries.hasNext();
      boolean wanted = true;
      while (wanted && entries.hasNext()) {
        KeyValue<String, byte[]> entry = entries.next();
        wanted = reader.test(entry.key.substring(prefix.length()), entry.value);
      }
      return any;
    }
  }

  /** The entries in key order, with the prefix still on their keys. The caller closes it. */
  public KeyValueIterator<String, byte[]> entries() {
    return store.prefixScan(prefix, TEXT);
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

  /** The first key that is this one or sorts after it, or null. */
  public @Nullable String keyFrom(String key) {
    try (KeyValueIterator<String, byte[]> entries = store.range(prefix + key, null)) {
      String found = entries.hasNext() ? entries.next().key : null;
      return found != null && found.startsWith(prefix) ? found.substring(prefix.length()) : null;
    }
  }

  /**
   * The name of the next part that holds an entry, or null. The empty name stands for the start.
   */
  public @Nullable String partAfter(String name) {
    // The digit 0 is the character after the slash, so this skips every key of the named part.
    String key = keyFrom(name.isEmpty() ? "" : name + "0");
    return key == null ? null : key.substring(0, key.indexOf('/'));
  }

  /** The names of the parts that hold an entry, at the cost of one seek each. */
  public List<String> parts() {
    List<String> names = new ArrayList<>();
    for (String name = partAfter(""); name != null; name = partAfter(name)) {
      names.add(name);
    }
    return names;
  }

  /** Deletes every entry, and returns how many there were. */
  public int clear() {
    List<String> keys = keys();
    keys.forEach(key -> put(key, null));
    return keys.size();
  }
}
