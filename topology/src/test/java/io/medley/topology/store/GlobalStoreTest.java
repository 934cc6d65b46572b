package io.medley.topology.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GlobalStoreTest {
  private static final Duration LONGEST_STOP = Duration.ofHours(12);
  private static final Bytes KEY = Bytes.wrap(new byte[] {1});

  @TempDir Path folder;

  @Test
  void aRunThatNeverCaughtUpCountsAsPartOfTheStop() throws IOException {
    assertThat(keepsItsRecordsOverTwoStops(false)).isFalse();
  }

  @Test
  void aRunThatCaughtUpBeginsANewStop() throws IOException {
    assertThat(keepsItsRecordsOverTwoStops(true)).isTrue();
  }

  private boolean keepsItsRecordsOverTwoStops(boolean catchesUpBetween) throws IOException {
    KeyValueStore<Bytes, byte[]> store = open(true);
    store.put(KEY, new byte[1]);
    stopForEightHours(store);
    stopForEightHours(open(catchesUpBetween));
    store = open(true);
    boolean kept = store.get(KEY) != null;
    store.close();
    return kept;
  }

  private KeyValueStore<Bytes, byte[]> open(boolean catchesUp) {
    KeyValueStore<Bytes, byte[]> store =
        new GlobalStore.Supplier("views", LONGEST_STOP, Duration.ofDays(30), () -> catchesUp).get();
    store.init(
        new MockProcessorContext<>(new Properties(), new TaskId(0, 0), folder.toFile())
            .getStateStoreContext(),
        store);
    return store;
  }

  private void stopForEightHours(KeyValueStore<Bytes, byte[]> store) throws IOException {
    store.close();
    Path stamp = folder.resolve("rocksdb/views/closed-at");
    long earlier = Long.parseLong(Files.readString(stamp)) - Duration.ofHours(8).toMillis();
    Files.writeString(stamp, Long.toString(earlier));
  }
}
