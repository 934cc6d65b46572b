package io.medley.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;

/**
 * The processor time that this JVM has used, in nanoseconds.
 *
 * @param all with the broker, the clients, the compiler and the collector
 */
record ProcessorTime(long all, long streamThreads) {
  static ProcessorTime soFar() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return new ProcessorTime(
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime(),
        Arrays.stream(threads.dumpAllThreads(false, false, 0))
            .filter(thread -> thread.getThreadName().matches(".*-StreamThread-\\d+"))
            .mapToLong(thread -> threads.getThreadCpuTime(thread.getThreadId()))
            .sum());
  }

  /** Prints the microseconds that each of so many records has taken since this time. */
  void printSince(long records) {
    ProcessorTime now = soFar();
    System.out.println("cpu " + (now.all - all) / 1e3 / (double) records);
    System.out.println(
        "stream cpu " + (now.streamThreads - streamThreads) / 1e3 / (double) records);
  }

  static void report(Bench bench, Bench.Figures run) {
    bench.figure("processor time for each, with the broker and the client", run.get("cpu"), "µs");
    bench.figure("the stream threads' part of that", run.get("stream cpu"), "µs");
  }
}
