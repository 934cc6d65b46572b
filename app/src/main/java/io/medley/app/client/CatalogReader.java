package io.medley.app.client;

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

  /** Adds the users to a copy. */
  void addUsers(CatalogCopy copy) {
    try (Tail changelog = client.changelog(UserContext.STORE)) {
      Consumer<ConsumerRecord<byte[], byte[]>> sink = into(copy, UserContext.STORE);
      readWithProgress(UserContext.STORE, changelog, sink);
      // A visitor's history is in no store while it is on its way to their member. Those that had
      // left by now are waited for, and those that leave later also stay with their visitors.
      client.awaitService();
      changelog.readToEnd(
          record -> {
            if (record.value() != null) {
              sink.accept(record);
            }
          });
    }
  }

  /** A copy that has all but the users. */
  CatalogCopy allButUsers() throws IOException {
    try (Tail learning = client.changelog(ShardStores.LEARNING)) {
      return fill(
          new CatalogCopy(catalog, learning.partitions(), scratch),
          learning,
          List.of(ShardStores.ITEMS, ShardStores.FEEDS));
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
    readWithProgress(store, changelog, into(copy, store));
    // Kafka may meanwhile have compacted a record away, in favour of one beyond that end.
    changelog.readToEnd(into(copy, store));
  }

  private static void readWithProgress(
      String store, Tail changelog, Consumer<ConsumerRecord<byte[], byte[]>> sink) {
    try (Progress progress = Progress.bar("reading " + store)) {
      changelog.readToEnd(sink, () -> false, progress);
    }
  }

  private static Consumer<ConsumerRecord<byte[], byte[]>> into(CatalogCopy copy, String store) {
    return record -> copy.take(store, record.partition(), TopicReader.key(record), record.value());
  }
}
