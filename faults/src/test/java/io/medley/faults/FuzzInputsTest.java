package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays Jazzer's seeds and findings. Those named good-* must be read, and the others refused. */
class FuzzInputsTest {
  static List<Path> inputs() throws Exception {
    try (Stream<Path> all =
        Files.walk(Path.of(FuzzInputsTest.class.getResource("/fuzz").toURI()))) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void anInputIsReadOrRefusedWithAMessage(Path file) throws IOException {
    byte[] input = Files.readAllBytes(file);

    boolean accepted =
        file.getParent().endsWith("Wire") ? WireTarget.accepts(input) : FileTarget.accepts(input);

    assertThat(accepted).isEqualTo(file.getFileName().toString().startsWith("good-"));
  }
}
