package io.medley.server.published;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Records;
import io.medley.schemas.Selection;
import io.medley.topology.TopologySettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectionStoreTest {
  private static final SelectionKey HOME = new SelectionKey("films", "home", null);
  private static final TopologySettings SETTINGS = TopologySettings.from(Map.of());
  private static final Duration GAP = Duration.ofMillis(1_000);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"same, 1000, true", "same, 1001, false", "recreated, 0, false"})
  void aCopyIsKeptOnlyWhileItCanBeTrusted(String topic, long now, boolean kept) throws IOException {
    try (SelectionStore store = SelectionStore.open(folder, SETTINGS, "same", GAP, 0)) {
      SelectionStore.PendingChanges batch = store.batch();
      batch.put(HOME, version(1), 0);
      batch.advanceOffset(3, 42);
      batch.write(0);
    }

    try (SelectionStore store = SelectionStore.open(folder, SETTINGS, topic, GAP, now)) {
      assertThat(store.get(HOME) != null).isEqualTo(kept);
      assertThat(store.offset(3)).isEqualTo(kept ? 42 : 0);
    }
  }

  @Test
  void historyIsBoundedAndGoesWithItsFeed() throws IOException {
    try (SelectionStore store = SelectionStore.open(folder, SETTINGS, "same", GAP, 0)) {
      for (long first : new long[] {1, 131}) {
        SelectionStore.PendingChanges batch = store.batch();
        LongStream.range(first, first + 130).forEach(v -> batch.put(HOME, version(v), 0));
        batch.write(0);
      }
      assertThat(history(store)).hasSize(SelectionStore.HISTORY).startsWith(161L).endsWith(260L);

      SelectionStore.PendingChanges batch = store.batch();
      batch.put(HOME, version(261), 0);
      batch.put(HOME, null, 0);
      batch.write(0);
      assertThat(history(store)).isEmpty();
      List<String> listed = new ArrayList<>();
      store.shared("", "", (key, set) -> listed.add(key));
      assertThat(listed).isEmpty();
    }
  }

  @Test
  void historyStartsAfreshWhenVersionsGoBack() throws IOException {
    try (SelectionStore store = SelectionStore.open(folder, SETTINGS, "same", GAP, 0)) {
      for (long version : new long[] {7, 8, 9, 5, 6}) {
        SelectionStore.PendingChanges batch = store.batch();
        batch.put(HOME, version(version), 0);
        batch.write(0);
      }
      assertThat(history(store)).containsExactly(5L, 6L);
    }
  }

  private static List<Long> history(SelectionStore store) {
    List<Long> versions = new ArrayList<>();
    store.history(HOME, 0, (version, step) -> versions.add(version));
    return versions;
  }

  private static Selection version(long version) {
    Selection selection = Records.withDefaults(Selection.class);
    selection.setVersion(version);
    return selection;
  }
}
