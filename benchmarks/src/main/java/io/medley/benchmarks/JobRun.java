package io.medley.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.time.Duration;

/** One {@code medley} command. It prints a "name number" line for each figure. */
public final class JobRun {
  private JobRun() {}

  /** Takes the command's arguments. */
  public static void main(String[] args) {
    ScratchService.logErrorsOnly();
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    int exitCode = io.medley.app.Main.run(err, err, args);
    // Of the heap's pools, only that of the old generation takes a threshold.
    long longLived =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
            .mapToLong(pool -> pool.getPeakUsage().getUsed())
            .sum();
    Duration processor = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    System.out.println("heap " + longLived / 1e6);
    System.out.println("processor " + processor.toMillis() / 1e3);
    System.out.println("seconds " + ManagementFactory.getRuntimeMXBean().getUptime() / 1e3);
    System.exit(exitCode);
  }
}
