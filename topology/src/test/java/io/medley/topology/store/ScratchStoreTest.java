package io.medley.topology.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rocksdb.RocksDB;

class ScratchStoreTest {
  private static final Path TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));

  @Test
  void theNextTemporaryStoreDeletesWhatAKillLeftButNotAStoreInUse() throws Exception {
    Path left = Files.createTempDirectory(TEMPORARY, "medley-scratch-");
    Path inUse = Files.createTempDirectory(TEMPORARY, "medley-scratch-");
    try (ScratchStore running = new ScratchStore(inUse)) {
      running.put("key", new byte[] {1});
      RocksDB.open(left.toString()).close();
      for (Path folder : List.of(left, inUse)) {
        Files.setLastModifiedTime(folder, FileTime.fromMillis(0));
      }

      ScratchStore.temporary().close();

      assertThat(left).doesNotExist();
      assertThat(inUse.resolve("CURRENT")).exists();
    }
  }
}
