package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.server.cluster.Tail;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import io.medley.topology.CatalogCopy;
import io.medley.topology.items.ShardStores;
import io.medley.topology.plan.Plan;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.users.UserContext;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Fills a {@link CatalogCopy} from Kafka. The service does no work for it, and need not run. */
record CatalogReader(Client client, String catalog, PrefixedStore scratch) {
  /** A copy that has the items alone. */
  CatalogCopy items() throws IOException {
    try (Tail learning = client.changelog(ShardStores.LEARNING)) {
      CatalogCopy copy = new CatalogCopy(catalog, learning.partitions(), scratch);
      learning.keepOnly(copy.owner());
      return fill(copy, learning, List.of(ShardStores.ITEMS));
    }
  }

  /** A copy that has all. */
  CatalogCopy everything() throws IOException {
    try (Tail learning = client.changelog(ShardStores.LEARNING)) {
      return fill(
          new CatalogCopy(catalog, learning.partitions(), scratch),
          learning,
          List.of(ShardStores.ITEMS, ShardStores.FEEDS, UserContext.STORE));
    }
  }

  private CatalogCopy fill(CatalogCopy copy, Tail learning, List<String> otherStores)
      throws IOException {
    read(ShardStores.LEARNING, learning, copy);
    Plan.Layout before = copy.layout();
    for (String store : otherStores) {
      try (Tail changelog = client.changelog(store)) {
        read(store, changelog, copy);
      }
    }
    read(ShardStores.LEARNING, learning, copy);
    // An item on its way to another shard is in no store.
    if (!before.settled() || !before.equals(copy.layout())) {
      throw new IOException(
          "the items of "
              + Printable.quoted(catalog)
              + " are moving between shards; try again when they have arrived");
    }
    return copy;
  }

  private static void read(String store, Tail changelog, CatalogCopy copy) {
    Consumer<ConsumerRecord<byte[], byte[]>> sink =
        record ->
            copy.take(store, record.partition(), new String(record.key(), UTF_8), record.value());
    try (Progress progress = Progress.bar("reading " + store)) {
      changelog.readToEnd(sink, () -> false, progress);
    }
    // Kafka may meanwhile have compacted a record away, in favour of one beyond that end.
    changelog.readToEnd(sink);
  }
}
