package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.schemas.Key;
import io.medley.solvers.catalog.Snapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogsTest {
  private static final Map<String, String> ONE_SHARD = Map.of("partitions", "1");

  @TempDir Path folder;

  @Test
  void readsItemsFeedsAndSnapshotsUntilTheShardStops() {
    Catalogs catalogs;
    try (Service service = new Service(folder, ONE_SHARD)) {
      catalogs = service.medley.catalogs();
      service.films();
      service.item("films2/z", "{}");
      service.feed("films/home", "{'size':2}");
      Snapshot before = catalogs.snapshot("films");
      service.item("films/c", null);

      assertThat(before.size()).isEqualTo(5);
      assertThat(catalogs.sizes()).contains(new Catalogs.Size("films", 4, 8, 1)).hasSize(2);
      assertThat(catalogs.item(Key.parse("films/c"))).isNull();
      assertThat(catalogs.feed(Key.parse("films/home")).getSize()).isEqualTo(2);
      assertThat(catalogs.items("films", "", 2, 1_000).keySet()).containsExactly("a", "b");
      assertThat(catalogs.items("films", "b", 9, 1_000).keySet()).containsExactly("d", "e");
      assertThat(catalogs.items("films", "", 9, 1).keySet()).containsExactly("a");
    }
    assertThatThrownBy(() -> catalogs.snapshot("films"))
        .isInstanceOf(InvalidStateStoreException.class);
  }

  @Test
  void theListenerHearsOfSelectionsAndDeadLetters() {
    List<String> heard = new CopyOnWriteArrayList<>();
    try (Service service = new Service(folder, ONE_SHARD)) {
      service.medley.listen(
          new Listener() {
            @Override
            public void solved(Duration took) {
              heard.add("solved");
            }

            @Override
            public void deadLetter(String sourceTopic) {
              heard.add(sourceTopic);
            }
          });
      service.item("films/a", "{'titel':'Up'}");
      service.feed("films/home", "{}");
      service.settle();
    }
    assertThat(heard).containsExactly("medley.items", "solved");
  }
}
