package io.medley.faults;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** One instance under steady traffic to whole and split catalogues, with its memory over time. */
final class Soak {
  private static final int SAMPLES = 40;
  private static final int HEAP_MB = 256;
  private static final double MB = 1 << 20;
  private static final double MOST_GROWTH = 0.05;

  // The whole heap is resident from the start, so the rest of the resident set is native memory.
  private static final Jvm JVM =
      Jvm.of(
          "--add-modules=jdk.incubator.vector",
          "-Xms" + HEAP_MB + "m",
          "-Xmx" + HEAP_MB + "m",
          "-XX:+AlwaysPreTouch");

  /** The stores' cache and the compiled code are the parts of native memory that fill slowly. */
  record Sample(double heapMb, double nativeMb, double storesMb, double codeMb) {}

  private Soak() {}

  /** Returns whether memory stayed flat; throws if a promise is broken. */
  static boolean run(Duration length, int rate, Path folder, PrintWriter out)
      throws IOException, InterruptedException {
    List<Sample> samples = new ArrayList<>();
    try (Stack stack = new Stack(folder, Timeouts.DEFAULT, Layout.simple(Jvm.SMALL, JVM))) {
      stack.start(1);
      String name = stack.instances().iterator().next();
      try (CheckedTraffic checked = new CheckedTraffic(stack, 0, rate / Traffic.TICKS_PER_SECOND)) {
        Traffic.SPLIT.forEach(catalog -> checked.split(catalog, stack.partitions()));
        checked.traffic.resendOldRatings();
        checked.traffic.start();
        out.println("minute  heap after GC, MB  native, MB  of which stores, MB  and code, MB");
        Instant start = Instant.now();
        for (int i = 1; i <= SAMPLES; i++) {
          Duration due = length.multipliedBy(i).dividedBy(SAMPLES);
          while (Instant.now().isBefore(start.plus(due))) {
            checked.awaitCaughtUp();
            HttpCheck.run(checked);
          }
          Sample sample = measure(stack.instance(name), stack.httpUrl(name));
          samples.add(sample);
          out.printf(
              Locale.ROOT,
              "%6.1f  %17.1f  %10.1f  %19.1f  %12.1f%n",
              due.toSeconds() / 60.0,
              sample.heapMb(),
              sample.nativeMb(),
              sample.storesMb(),
              sample.codeMb());
        }
        checked.verify(folder, out);
      }
    }
    boolean heapFlat = isFlat("heap after GC", samples, Sample::heapMb, out);
    return isFlat("native memory", samples, Sample::nativeMb, out) && heapFlat;
  }

  /** Compares the last two quarters, as caches and compiled code fill up in the first half. */
  static boolean isFlat(
      String what, List<Sample> samples, ToDoubleFunction<Sample> figure, PrintWriter out) {
    int size = samples.size();
    double third = mean(samples.subList(size / 2, 3 * size / 4), figure);
    double fourth = mean(samples.subList(3 * size / 4, size), figure);
    boolean flat = fourth <= third * (1 + MOST_GROWTH);
    out.printf(
        Locale.ROOT,
        "%s: %.1f MB in the third quarter, %.1f MB in the fourth: %s%n",
        what,
        third,
        fourth,
        flat ? "flat" : "GROWING");
    return flat;
  }

  private static double mean(List<Sample> samples, ToDoubleFunction<Sample> figure) {
    return samples.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static Sample measure(JavaProcess instance, String url)
      throws IOException, InterruptedException {
    long heapBytes = instance.liveHeapBytes();
    long residentKb =
        Long.parseLong(JavaProcess.output("ps", "-o", "rss=", "-p", instance.pid()).strip());
    String metrics = HttpCheck.metrics(url);
    // Every store reports the one cache that all of them share.
    double storeBytes =
        values(metrics, "kafka_stream_state_block_cache_usage\\{").max().orElse(Double.NaN);
    double codeBytes = values(metrics, "jvm_memory_committed_bytes\\{.*id=\"Code").sum();
    return new Sample(
        heapBytes / MB, residentKb / 1024.0 - HEAP_MB, storeBytes / MB, codeBytes / MB);
  }

  /** The values on those lines of {@code /metrics} that start with the pattern. */
  private static DoubleStream values(String metrics, String pattern) {
    return metrics
        .lines()
        .filter(line -> line.matches(pattern + ".*"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)));
  }
}
