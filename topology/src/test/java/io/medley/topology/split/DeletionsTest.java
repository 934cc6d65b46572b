package io.medley.topology.split;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.Rig;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.Stamp;
import java.time.Duration;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

class DeletionsTest {
  @Test
  void aDeletionIsRememberedAcrossAStopOfTwoWeeksButNotForEver() {
    KeyValueStore<String, byte[]> store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore("learning"), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    store.init(new MockProcessorContext<>().getStateStoreContext(), store);
    Deletions deletions =
        new Deletions(
            new PrefixedStore(store, "deleted/"),
            new PrefixedStore(Rig.storeInMemory("drops"), ""));
    deletions.note("gone", new Stamp(0, 7, 0));

    sweep(deletions, Duration.ofDays(15));
    assertThat(deletions.store.get("gone")).isNotNull();

    sweep(deletions, Duration.ofDays(30));
    assertThat(deletions.store.get("gone")).isNull();
  }

  /** One step reads the only page, and the next finds the end. */
  private static void sweep(Deletions deletions, Duration now) {
    deletions.advance(now.toMillis());
    deletions.advance(now.toMillis());
  }
}
