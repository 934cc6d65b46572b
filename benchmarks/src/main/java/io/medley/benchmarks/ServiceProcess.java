package io.medley.benchmarks;

import io.medley.server.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;

/**
 * {@code medley run} of one build, as a process on free ports, in a folder that is deleted
 * afterwards.
 */
final class ServiceProcess implements AutoCloseable {
  private static final Pattern READY =
      Pattern.compile("ready kafka=(\\S+) registry=(\\S+) http=(\\S+)");

  private final Path folder = Files.createTempDirectory("medley-benchmark");
  private final Process process;
  private final Matcher addresses;

  /** Starts it with these further options, and waits until it is ready. */
  ServiceProcess(Build build, String heap, String... options) throws IOException {
    ScratchService.logErrorsOnly();
    List<String> command = Bench.java(build.classPath(), Bench.SERVICE_TUNING, heap);
    // A full collection then leaves no dead space to be counted as live heap.
    command.add("-XX:MarkSweepDeadRatio=0");
    command.addAll(
        List.of(
            "io.medley.app.Main",
            "run",
            "--data-dir=" + folder.resolve("data"),
            "--kafka-port=0",
            "--registry-port=0",
            "--http-port=0"));
    command.addAll(List.of(options));
    Path log = folder.resolve("errors.log");
    process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    Matcher ready =
        process
            .inputReader()
            .lines()
            .map(READY::matcher)
            .filter(Matcher::find)
            .findFirst()
            .orElse(null);
    if (ready == null) {
      String errors = Files.readString(log);
      close();
      throw new IOException("the service did not start:\n" + errors);
    }
    addresses = ready;
  }

  /** What a client needs to reach its topics. */
  Settings settings() {
    return Settings.defaults()
        .with(Settings.BOOTSTRAP_SERVERS, addresses.group(1))
        .with(Settings.REGISTRY_URL, addresses.group(2));
  }

  String httpUrl() {
    return addresses.group(3);
  }

  long pid() {
    return process.pid();
  }

  /** For a run's own files. */
  Path folder() {
    return folder;
  }

  /** The processor time that it has taken so far, with its broker. */
  Duration processorTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly().onExit().join();
    Utils.delete(folder.toFile());
  }
}
