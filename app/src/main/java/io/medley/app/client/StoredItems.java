package io.medley.app.client;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.server.cluster.Tail;
import io.medley.topology.Conversions;
import io.medley.topology.intake.ItemPatch;
import java.util.function.BiConsumer;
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

  /**
   * Hands over each patch's id and the fields that it sets, though a later write may have undone
   * it.
   *
   * @return false if it was stopped before the topic's end
   */
  boolean readPatches(BiConsumer<String, Item> sink, BooleanSupplier stopped) {
    try (Tail patches = client.tail(client.topics().patches())) {
      return patches.readToEnd(
          record -> {
            if (record.value() != null && TopicReader.key(record).startsWith(catalog + "/")) {
              try {
                Item fields = Records.withDefaults(Item.class);
                ItemPatch.fromBytes(record.value()).applyTo(fields);
                sink.accept(ItemPatch.itemIn(record.key()).name(), fields);
              } catch (IllegalArgumentException deadLetter) {
                // The service has refused it too.
              }
            }
          },
          stopped);
    }
  }
}
