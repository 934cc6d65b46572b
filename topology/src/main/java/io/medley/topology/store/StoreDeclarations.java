package io.medley.topology.store;

import io.medley.solvers.Internal;
import io.medley.topology.TopologySettings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Tells Kafka Streams about Medley's stores: RocksDB, from text keys to bytes, with a changelog.
 */
@Internal
public final class StoreDeclarations {
  private StoreDeclarations() {}

  /** Declares the stores, and returns their names. */
  public static String[] declare(
      StreamsBuilder builder, TopologySettings settings, String... names) {
    Stream.of(names)
        .map(name -> new CheckedStore.Supplier(name, settings.retention().deadline()))
        .map(store -> Stores.keyValueStoreBuilder(store, Serdes.String(), Serdes.ByteArray()))
        .forEach(builder::addStateStore);
    return names;
  }

  /**
   * A store that every instance fills from one topic.
   *
   * @param caughtUp whether it has reached the topic's end since it was opened
   */
  public static StoreBuilder<KeyValueStore<String, byte[]>> global(
      String name, TopologySettings settings, BooleanSupplier caughtUp) {
    // A cluster may have refused Medley's retention. Half is left as the time to catch up.
    Duration kept =
        Collections.min(
            List.of(settings.retention().kept(), Changelogs.KAFKAS_TOMBSTONE_RETENTION));
    return Stores.keyValueStoreBuilder(
            new GlobalStore.Supplier(
                name, kept.dividedBy(2), settings.retention().deadline(), caughtUp),
            Serdes.String(),
            Serdes.ByteArray())
        .withLoggingDisabled();
  }
}
