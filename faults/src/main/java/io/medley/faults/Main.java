package io.medley.faults;

import io.medley.faults.FaultRun.Outcome;
import io.medley.schemas.Durations;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code faults/run}. */
@Command(
    name = "faults/run",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false,
    description = "Put real processes through seeded faults, and check what they publish.")
@SuppressWarnings("NullAway.Init")
final class Main implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      split = ",",
      defaultValue = "1,2,3,4,5",
      description = "A run for each. A seed fixes the faults, their order and the traffic.")
  List<Long> seeds;

  @Option(names = "--count", paramLabel = "N", description = "The most faults in each run.")
  int count = Fault.values().length;

  @Option(names = "--only", paramLabel = "FAULT", split = ",", description = "The faults to draw.")
  List<Fault> kinds = List.of(Fault.values());

  @Option(names = "--short", description = "Shorten the session and transaction timeouts.")
  boolean shortened;

  private Main() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Main()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Outcome> outcomes = new ArrayList<>();
    List<Fault> allowed = kinds.stream().distinct().toList();
    for (long seed : seeds) {
      Path folder = newFolder();
      Timeouts timeouts = shortened ? Timeouts.SHORT : Timeouts.DEFAULT;
      outcomes.addAll(FaultRun.run(seed, allowed, count, timeouts, folder, out()));
      Utils.delete(folder.toFile());
    }
    out().printf("%npassed with %s faults; seconds, least to most:%n", outcomes.size());
    for (Fault fault : Fault.values()) {
      List<Outcome> own = outcomes.stream().filter(outcome -> outcome.fault() == fault).toList();
      if (!own.isEmpty()) {
        String recovery = seconds(own, Outcome::recovery);
        out()
            .printf("%-16s recovery %s, stall %s%n", fault, recovery, seconds(own, Outcome::stall));
      }
    }
    return ExitCode.OK;
  }

  @Command(
      name = "soak",
      mixinStandardHelpOptions = true,
      showDefaultValues = true,
      description = "Run one instance under steady traffic, and report its memory over time.")
  int soak(
      @Option(names = "--duration", paramLabel = "TIME", defaultValue = "20m") String duration,
      @Option(
              names = "--rate",
              paramLabel = "N",
              defaultValue = "40",
              description = "Item updates a second; feedback comes at a quarter of that.")
          int rate)
      throws IOException, InterruptedException {
    Duration length = Durations.parse(duration);
    Path folder = newFolder();
    boolean flat = Soak.run(length, rate, folder, out());
    Utils.delete(folder.toFile());
    return flat ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private Path newFolder() throws IOException {
    Path folder = Files.createTempDirectory("medley-faults");
    spec.commandLine().getErr().println("logs and data, kept on failure: " + folder);
    return folder;
  }

  private static String seconds(List<Outcome> outcomes, Function<Outcome, Duration> figure) {
    return outcomes.stream()
        .map(figure)
        .sorted()
        .map(time -> String.format(Locale.ROOT, "%.1f", time.toMillis() / 1e3))
        .toList()
        .toString();
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
