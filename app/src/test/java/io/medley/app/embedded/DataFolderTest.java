package io.medley.app.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
  @TempDir Path temp;

  @Test
  void isLockedOnlyWhileItIsOpen() throws IOException {
    try (DataFolder first = DataFolder.open(temp)) {
      assertThatIOException()
          .isThrownBy(() -> DataFolder.open(temp))
          .withMessageContaining("in use");
    }
    try (DataFolder again = DataFolder.open(temp)) {
      assertThat(again.state("one")).isNotEqualTo(again.state("two"));
    }
    assertThat(temp.resolve("medley.version")).hasContent("1");
  }

  @Test
  void aNewerFormatIsRefusedAndLeftAlone() throws IOException {
    Path version = Files.writeString(temp.resolve("medley.version"), "2\n");

    assertThatIOException()
        .isThrownBy(() -> DataFolder.open(temp))
        .withMessageContainingAll("format 2", "newer Medley");
    assertThat(version).hasContent("2");
  }
}
