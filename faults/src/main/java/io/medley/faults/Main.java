package io.medley.faults;

import io.medley.faults.FaultRun.Outcome;
import io.medley.schemas.Durations;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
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
      defaultValue = "1,2,3",
      description = "A run for each. A seed fixes the faults, their order and the traffic.")
  List<Long> seeds;

  @Option(names = "--count", paramLabel = "N", description = "The most faults in each run.")
  int count = Fault.values().length;

  @Option(
      names = "--only",
      paramLabel = "FAULT",
      split = ",",
      description = "The faults to draw, of: ${COMPLETION-CANDIDATES}.")
  List<Fault> kinds = Fault.BY_DEFAULT;

  @Option(names = "--all", description = "Draw from every fault.")
  boolean all;

  @Option(names = "--short", description = "Shorten the session and transaction timeouts.")
  boolean shortened;

  @Option(names = "--cluster", description = "Start three brokers even if no fault needs them.")
  boolean cluster;

  @Option(names = "--wide", description = "Run four or five instances, and five to eight shards.")
  boolean wide;

  @Option(
      names = "--share-classes",
      description = "Make a class archive first, so that JVMs start sooner.")
  boolean shareClasses;

  private Main() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Main()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Fault> allowed = runnable(all ? List.of(Fault.values()) : kinds);
    Timeouts timeouts = shortened ? Timeouts.SHORT : Timeouts.DEFAULT;
    Path root = newFolder();
    Jvm jvm = shareClasses ? ClassArchive.create(Jvm.SMALL, root) : Jvm.SMALL;
    List<Outcome> outcomes = new ArrayList<>();
    for (long seed : seeds) {
      for (Plan plan :
          Plan.draw(allowed, count, new Plan.Wishes(cluster, wide, jvm), FaultRun.random(seed))) {
        Path folder = Files.createDirectory(root.resolve("seed" + seed));
        outcomes.addAll(FaultRun.run(seed, plan, timeouts, folder, out()));
        Utils.delete(folder.toFile());
      }
    }
    Utils.delete(root.toFile());
    out().printf("%npassed with %s faults%n%n", outcomes.size());
    RecoveryTable.print(outcomes, out());
    return ExitCode.OK;
  }

  /** Leaves out the faults that cannot run here, and says so. */
  private List<Fault> runnable(List<Fault> wanted) throws IOException {
    Set<Fault> faults = new LinkedHashSet<>(wanted);
    if (!Checkout.hasRelease() && faults.remove(Fault.UPGRADE)) {
      out().println("SKIPPED: upgrade, since compatibility/build-release has built no release");
    }
    if (faults.contains(Fault.FULL_DISK) && !SmallDisk.isAvailable()) {
      faults.remove(Fault.FULL_DISK);
      out().println("SKIPPED: full-disk, since 'unshare -Urm' cannot mount a tmpfs here");
    }
    return List.copyOf(faults);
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
    return inNewFolder((folder, out) -> Soak.run(length, rate, folder, out));
  }

  @Command(
      name = "capacity",
      mixinStandardHelpOptions = true,
      description =
          "Measure how a split catalogue's memory and feedback spread over three instances.")
  int capacity() throws IOException, InterruptedException {
    return inNewFolder((folder, out) -> new Capacity(folder, out).run());
  }

  @Command(
      name = "visitors",
      mixinStandardHelpOptions = true,
      showDefaultValues = true,
      description = "Serve a crowd of visitors in a 512 MB heap, and restart.")
  int visitors(@Option(names = "--count", paramLabel = "N", defaultValue = "1000000") int visitors)
      throws IOException, InterruptedException {
    return inNewFolder((folder, out) -> Visitors.run(visitors, folder, out));
  }

  @Command(
      name = "crowd",
      mixinStandardHelpOptions = true,
      showDefaultValues = true,
      description = "Time writes to another catalogue while a crowd of visitors arrives.")
  int crowd(@Option(names = "--count", paramLabel = "N", defaultValue = "90000") int visitors)
      throws IOException, InterruptedException {
    return inNewFolder((folder, out) -> Visitors.runBesideAnotherCatalog(visitors, folder, out));
  }

  @Command(
      name = "takeover",
      mixinStandardHelpOptions = true,
      description = "Time a standby's takeover from an owner that is killed in a transaction.")
  int takeover() throws IOException, InterruptedException {
    return inNewFolder(Takeover::run);
  }

  @Command(
      name = "store-files",
      mixinStandardHelpOptions = true,
      description = "Count the files that a few events cost once idle stores have been filled.")
  int storeFiles() throws IOException, InterruptedException {
    return inNewFolder(StoreFiles::run);
  }

  @Command(
      name = "full-heap",
      mixinStandardHelpOptions = true,
      description = "Send more items than the heap holds, restart, and replay what was refused.")
  int fullHeap() throws IOException, InterruptedException {
    return inNewFolder(FullHeap::run);
  }

  /** A run that returns whether its targets are met. */
  private interface Measurement {
    boolean run(Path folder, PrintWriter out) throws IOException, InterruptedException;
  }

  private int inNewFolder(Measurement measurement) throws IOException, InterruptedException {
    Path folder = newFolder();
    boolean met = measurement.run(folder, out());
    Utils.delete(folder.toFile());
    return met ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private Path newFolder() throws IOException {
    Path folder = Files.createTempDirectory("medley-faults");
    spec.commandLine().getErr().println("logs and data, kept on failure: " + folder);
    return folder;
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
