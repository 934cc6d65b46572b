package io.medley.topology.store;

import io.medley.solvers.Internal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** Reads a store a page at a time. */
@Internal
public final class StorePages {
  private StorePages() {}

  /**
   * The entries under the prefix whose keys follow {@code after}, by key without the prefix. It
   * stops at {@code limit} entries, or with the one that takes them past {@code bytes}.
   */
  public static <T> Map<String, T> read(
      ReadOnlyKeyValueStore<String, byte[]> store,
      String prefix,
      String after,
      int limit,
      long bytes,
      Function<byte[], T> decode) {
    Map<String, T> page = new LinkedHashMap<>();
    long left = bytes;
    try (KeyValueIterator<String, byte[]> entries = store.range(prefix + after + '\0', null)) {
      while (page.size() < limit && left > 0 && entries.hasNext()) {
        KeyValue<String, byte[]> entry = entries.next();
        if (!entry.key.startsWith(prefix)) {
          break;
        }
        page.put(entry.key.substring(prefix.length()), decode.apply(entry.value));
        left -= entry.value.length;
      }
    }
    return page;
  }
}
