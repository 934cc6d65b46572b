package io.medley.app.client;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.topology.Conversions;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** A catalogue's items as their topic has them, so that a command can look before it writes. */
record StoredItems(Client client, String catalog) {
  /**
   * Reads the items that the service would accept.
   *
   * @param summary gives what to keep of an item
   * @param stopped once true, the rest of the topic is left unread
   */
  <V> TopicReader.Accepted<V> read(Function<Item, V> summary, BooleanSupplier stopped) {
    try (TopicReader<Item> items = client.itemReader()) {
      return items.accepted(
          key -> key.startsWith(catalog + "/"),
          Key::fromBytes,
          (key, item) -> {
            Conversions.catalogItem(key.name(), item);
            return summary.apply(item);
          },
          stopped);
    }
  }
}
