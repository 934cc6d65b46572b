package io.medley.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** What suites share: ways to take figures in other processes, and the printing of them. */
final class Bench {
  /** The launcher's tuning; a JVM that lacks one of these passes over it. */
  private static final List<String> TUNING =
      List.of(
          "--add-modules=jdk.incubator.vector",
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-XX:+UseTransparentHugePages",
          "-Xlog:disable",
          "-XX:CompileCommand=quiet",
          "-XX:CompileCommand=CompileThresholdScaling,io.medley.solvers.similarity.Vector*::*,0.02");

  /** What the launcher adds for the service. */
  static final List<String> SERVICE_TUNING =
      List.of("-XX:FreqInlineSize=100", "-XX:InlineSmallCode=700", "-XX:MaxInlineLevel=9");

  private final Path data;
  private final Path out;
  private final String python;
  private final String apricotPython;
  private boolean missed;

  Bench(Path data, Path out, String python, String apricotPython) {
    this.data = data;
    this.out = out;
    this.python = python;
    this.apricotPython = apricotPython;
  }

  /** Figures by name. */
  record Figures(Map<String, Double> byName) {
    double get(String name) {
      return Objects.requireNonNull(
          byName.get(name), () -> name + " is not among " + byName.keySet());
    }
  }

  Path data() {
    return data;
  }

  Path out() {
    return out;
  }

  boolean missed() {
    return missed;
  }

  void figure(String what, double value, String unit) {
    print(what, value, unit, "");
  }

  void atMost(String what, double value, String unit, double target) {
    judge(what, value, unit, "at most " + rounded(target), value <= target);
  }

  void atLeast(String what, double value, String unit, double target) {
    judge(what, value, unit, "at least " + rounded(target), value >= target);
  }

  /** Runs a class's JMH benchmarks; each median is named by its method and then its parameters. */
  Figures jmh(Class<?> benchmarks) throws RunnerException {
    Map<String, Double> medians = new LinkedHashMap<>();
    Runner runner =
        new Runner(
            new OptionsBuilder()
                .include(benchmarks.getName())
                .jvmArgsPrepend(TUNING.toArray(String[]::new))
                .jvmArgs("-Djava.awt.headless=true", "-Dmedley.data=" + data)
                .shouldFailOnError(true)
                .output(out.resolve(benchmarks.getSimpleName() + ".log").toString())
                .build());
    for (RunResult result : runner.run()) {
      StringBuilder name = new StringBuilder(result.getPrimaryResult().getLabel());
      result
          .getParams()
          .getParamsKeys()
          .forEach(key -> name.append(' ').append(result.getParams().getParam(key)));
      medians.put(name.toString(), result.getPrimaryResult().getStatistics().getPercentile(50));
    }
    return new Figures(medians);
  }

  /** Runs a main class in a JVM of its own, which prints a "name number" line for each figure. */
  Figures fork(Class<?> main, String heap, String... args)
      throws IOException, InterruptedException {
    return fork(Build.TODAY, main, heap, args);
  }

  /**
   * The same on one build's solvers. On the release's, the class must keep to the names that they
   * have. For the release's service, see {@link ServiceProcess}.
   */
  Figures fork(Build build, Class<?> main, String heap, String... args)
      throws IOException, InterruptedException {
    return forkWith(
        build.withItsSolvers(), List.of("-D" + Build.PROPERTY + "=" + build), main, heap, args);
  }

  /** The same for a class that runs the service. */
  Figures forkService(Class<?> main, String heap, String... args)
      throws IOException, InterruptedException {
    return forkWith(System.getProperty("java.class.path"), SERVICE_TUNING, main, heap, args);
  }

  private Figures forkWith(
      String classPath, List<String> moreTuning, Class<?> main, String heap, String... args)
      throws IOException, InterruptedException {
    List<String> command = java(classPath, moreTuning, heap);
    command.addAll(
        List.of(
            "-Dmedley.data=" + data,
            "-Dmedley.root=" + System.getProperty("medley.root", "."),
            main.getName()));
    command.addAll(List.of(args));
    return figuresFrom(command);
  }

  /** The start of a command that runs a JVM with the launcher's tuning, to be added to. */
  static List<String> java(String classPath, List<String> moreTuning, String heap) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(TUNING);
    command.addAll(moreTuning);
    command.addAll(List.of("-Xmx" + heap, "-cp", classPath));
    return command;
  }

  /**
   * The milliseconds that "numpy" or "apricot" takes; none for an apricot that is not installed.
   */
  Figures peer(String name) throws IOException, InterruptedException {
    String interpreter = name.equals("apricot") ? apricotPython : python;
    return figuresFrom(
        List.of(interpreter, unpacked("peers.py"), name, data.resolve(Data.FILMS).toString()));
  }

  /** Runs one of the bundled Python scripts, which prints a "name number" line for each figure. */
  Figures python(String script, String... args) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(python, unpacked(script)));
    command.addAll(List.of(args));
    return figuresFrom(command);
  }

  private String unpacked(String script) throws IOException {
    Path file = out.resolve(script);
    try (InputStream source = Objects.requireNonNull(Bench.class.getResourceAsStream(script))) {
      Files.copy(source, file, StandardCopyOption.REPLACE_EXISTING);
    }
    return file.toString();
  }

  private Figures figuresFrom(List<String> command) throws IOException, InterruptedException {
    Path errors = out.resolve("errors.log");
    Process process = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command.get(0) + " failed:\n" + Files.readString(errors));
    }
    Map<String, Double> figures = new LinkedHashMap<>();
    for (String line : printed.lines().toList()) {
      int space = line.lastIndexOf(' ');
      figures.put(line.substring(0, space), Double.valueOf(line.substring(space + 1)));
    }
    return new Figures(figures);
  }

  private void judge(String what, double value, String unit, String target, boolean met) {
    missed |= !met;
    print(what, value, unit, target + (met ? ": met" : ": MISSED"));
  }

  private static void print(String what, double value, String unit, String verdict) {
    System.out.println(
        "  %-66s %9s %-8s %s".formatted(what, rounded(value), unit, verdict).stripTrailing());
  }

  private static String rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
