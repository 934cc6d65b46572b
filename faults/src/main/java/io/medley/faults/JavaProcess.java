package io.medley.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Another JVM. It prints to NAME.out, and every start logs to NAME.log. */
final class JavaProcess {
  private final Path out;
  private final Path log;
  private final Process process;

  JavaProcess(Path folder, String name, Jvm jvm, Class<?> main, List<String> args)
      throws IOException {
    out = folder.resolve(name + ".out");
    log = folder.resolve(name + ".log");
    List<String> command = new ArrayList<>(jvm.launcher());
    command.add(tool("java"));
    command.addAll(jvm.options());
    command.addAll(
        List.of(
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow",
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            jvm.classPath(),
            main.getName()));
    command.addAll(args);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(variable -> variable.startsWith("MEDLEY_"));
    process =
        builder.redirectOutput(out.toFile()).redirectError(Redirect.appendTo(log.toFile())).start();
  }

  /** The path of one of the JDK's programs. */
  static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  /** Runs a short program to its successful end, and returns what it printed. */
  static String output(String... command) throws IOException, InterruptedException {
    Process program = new ProcessBuilder(command).redirectErrorStream(true).start();
    String printed = new String(program.getInputStream().readAllBytes(), UTF_8);
    if (program.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed: " + printed);
    }
    return printed;
  }

  /** The line that it prints when it serves; empty until then. */
  String readyLine() throws IOException {
    requireAlive();
    String printed = Files.readString(out);
    return printed.startsWith("ready") && printed.endsWith("\n") ? printed.strip() : "";
  }

  void requireAlive() {
    if (!process.isAlive()) {
      throw new IllegalStateException(
          "a process ended by itself with " + process.exitValue() + "; see " + log);
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  int exitCode() {
    return process.exitValue();
  }

  /** That is where Medley says why it stopped. */
  String lastLogLine() throws IOException {
    String logged = Files.readString(log).strip();
    return logged.substring(logged.lastIndexOf('\n') + 1);
  }

  String pid() {
    return Long.toString(process.pid());
  }

  /**
   * A histogram follows a full collection, and its last number is the bytes of all live objects.
   */
  long liveHeapBytes() throws IOException, InterruptedException {
    String histogram = output(tool("jcmd"), pid(), "GC.class_histogram").strip();
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
  }

  /** The processor time of the stream and solver threads that are alive, in milliseconds. */
  double workMillis() throws IOException, InterruptedException {
    return Pattern.compile(
            "^\"(?:medley-solver|[^\"]*StreamThread)-\\d+\".* cpu=([\\d.]+)ms", Pattern.MULTILINE)
        .matcher(output(tool("jcmd"), pid(), "Thread.print"))
        .results()
        .mapToDouble(thread -> Double.parseDouble(thread.group(1)))
        .sum();
  }

  void signal(String name) throws IOException, InterruptedException {
    output("sh", "-c", "kill -" + name + " " + pid());
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Sends SIGTERM, and allows the minute that the manual asks for. */
  void terminate() throws InterruptedException {
    terminate(Duration.ofMinutes(1));
  }

  void terminate(Duration grace) throws InterruptedException {
    // Process.destroy would also close its input, which a broker takes as its parent's death.
    process.toHandle().destroy();
    if (!process.waitFor(grace.toSeconds(), TimeUnit.SECONDS) || process.exitValue() != 0) {
      kill();
      throw new IllegalStateException("SIGTERM did not stop a process cleanly; see " + log);
    }
  }
}
