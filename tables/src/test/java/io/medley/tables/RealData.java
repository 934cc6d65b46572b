package io.medley.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The real films and images: a test is skipped without them, but fails in CI. */
final class RealData {
  private RealData() {}

  /** A file or folder under the property {@code medley.data}. */
  static Path path(String name) {
    Path path = Path.of(System.getProperty("medley.data", ""), name);
    assumeTrue(Files.exists(path) || System.getenv("CI") != null, path + " is missing");
    assertThat(path).exists();
    return path;
  }
}
