package io.medley.topology.store;

import io.medley.solvers.Internal;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Tells Kafka Streams about Medley's stores: RocksDB, from text keys to bytes, with a changelog.
 */
@Internal
public final class StoreDeclarations {
  private StoreDeclarations() {}

  /** Declares the stores, and returns their names. */
  public static String[] declare(StreamsBuilder builder, String... names) {
    Stream.of(names)
        .map(CheckedStore.Supplier::new)
        .map(store -> Stores.keyValueStoreBuilder(store, Serdes.String(), Serdes.ByteArray()))
        .forEach(builder::addStateStore);
    return names;
  }
}
