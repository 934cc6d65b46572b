package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Real data and other people's clients: a test is skipped without them, but fails in CI. */
final class Prerequisites {
  private Prerequisites() {}

  static Path data(String name) {
    Path path = Path.of(System.getProperty("medley.data", ""), name);
    require(Files.exists(path), path + " is missing");
    return path;
  }

  static void program(String... probe) throws InterruptedException {
    boolean works;
    try {
      works = new ProcessBuilder(probe).start().waitFor() == 0;
    } catch (IOException e) {
      works = false;
    }
    require(works, String.join(" ", probe) + " failed; .ci/run installs what it needs");
  }

  /** Runs a program to its successful end, and returns what it printed. */
  static String execute(String input, String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).start();
    try {
      try (OutputStream stdin = process.getOutputStream()) {
        stdin.write(input.getBytes(UTF_8));
      }
      assertThat(process.waitFor(90, TimeUnit.SECONDS)).as(command[0] + " ended").isTrue();
      assertThat(process.exitValue())
          .as(new String(process.getErrorStream().readAllBytes(), UTF_8))
          .isZero();
      return new String(process.getInputStream().readAllBytes(), UTF_8);
    } finally {
      process.destroyForcibly();
    }
  }

  private static void require(boolean present, String otherwise) {
    if (System.getenv("CI") != null) {
      assertThat(present).as(otherwise).isTrue();
    }
    assumeTrue(present, otherwise);
  }
}
