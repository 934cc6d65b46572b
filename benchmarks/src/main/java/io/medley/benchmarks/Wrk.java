package io.medley.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The load generator wrk, on one thread. */
final class Wrk {
  private static final String MARK = "figure ";
  private static final String REPORT =
      """

      function done(run, latency)
        local e = run.errors
        print("figure rate " .. run.requests * 1e6 / run.duration)
        print("figure p50 " .. latency:percentile(50) / 1e3)
        print("figure p99 " .. latency:percentile(99) / 1e3)
        print("figure errors " .. e.connect + e.read + e.write + e.status + e.timeout)
      end
      """;

  private final Path script;
  private final int connections;

  /** The script is in Lua, and may shape the requests and the pauses between them. */
  Wrk(Path folder, String script, int connections) throws IOException {
    this.script = Files.writeString(folder.resolve("wrk.lua"), script + REPORT);
    this.connections = connections;
  }

  /** Returns a "name number" line for each of rate, p50, p99 and errors. */
  List<String> run(String url, int seconds) throws IOException, InterruptedException {
    Process wrk =
        new ProcessBuilder(
                "wrk",
                "--threads=1",
                "--connections=" + connections,
                "--duration=" + seconds,
                "--script=" + script,
                url)
            .redirectErrorStream(true)
            .start();
    String printed = new String(wrk.getInputStream().readAllBytes(), UTF_8);
    if (wrk.waitFor() != 0) {
      throw new IOException("wrk failed: " + printed);
    }
    return printed
        .lines()
        .filter(line -> line.startsWith(MARK))
        .map(line -> line.substring(MARK.length()))
        .toList();
  }
}
