package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.app.Cli;
import io.medley.app.Main;
import io.medley.app.client.Client;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.core.ConditionTimeoutException;

/** {@code medley run} in a process of its own, on free ports and a temporary folder. */
final class Deployment implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(4);
  private static final Pattern READY =
      Pattern.compile("^ready kafka=(\\S+) registry=(\\S+) http=(\\S+)\\R");

  private static Deployment embedded;

  private final Path folder;
  private final List<String> javaOptions;
  private final List<String> options;
  private Process process;
  private Matcher addresses;

  Deployment(String... options) throws IOException {
    this(List.of(), options);
  }

  Deployment(List<String> javaOptions, String... options) throws IOException {
    this.javaOptions = javaOptions;
    this.folder = Files.createTempDirectory("medley test");
    this.options = List.of(options);
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    start();
  }

  /** The one embedded stack that all tests share, because it takes seconds to start. */
  static synchronized Deployment embedded() throws IOException {
    if (embedded == null) {
      embedded = new Deployment();
    }
    return embedded;
  }

  /**
   * Starts a command that has the folder for its temporary files, and prints to out and err in it.
   */
  static Process launch(Path folder, List<String> args) throws IOException {
    return launch(folder, List.of(), args);
  }

  private static Process launch(Path folder, List<String> javaOptions, List<String> args)
      throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
            java,
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow",
            "-Djava.io.tmpdir=" + folder,
            "-Xmx2g");
    builder.command().addAll(javaOptions);
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("-XX:"))
        .forEach(builder.command()::add);
    Stream.of(KerberosRealm.SETTINGS, TokenIssuer.ALLOWED_URLS)
        .filter(name -> System.getProperty(name) != null)
        .forEach(name -> builder.command().add("-D" + name + "=" + System.getProperty(name)));
    builder
        .command()
        .addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    builder.command().addAll(args);
    builder.environment().keySet().removeIf(name -> name.startsWith("MEDLEY_"));
    return builder
        .redirectOutput(folder.resolve("out").toFile())
        .redirectError(folder.resolve("err").toFile())
        .start();
  }

  /** Starts on the same folder and on new ports. */
  void start() throws IOException {
    List<String> run = new ArrayList<>(List.of("run", "--data-dir", dataDir().toString()));
    run.addAll(List.of("--kafka-port=0", "--registry-port=0", "--http-port=0"));
    run.addAll(options);
    Path out = folder.resolve("out");
    process = launch(folder, javaOptions, run);
    try {
      await()
          .atMost(PATIENCE)
          .until(() -> !process.isAlive() || READY.matcher(Files.readString(out)).find());
    } catch (ConditionTimeoutException e) {
      throw new AssertionError("the service did not get ready:\n" + log(), e);
    }
    addresses = READY.matcher(Files.readString(out));
    assertThat(addresses.find()).as(log()).isTrue();
  }

  /** Sends SIGTERM, and returns the exit code. */
  int terminate() throws InterruptedException {
    process.destroy();
    return awaitExit();
  }

  /** Waits for the process to end, and returns the exit code. */
  int awaitExit() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    return process.exitValue();
  }

  /** Sends SIGKILL. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  Path dataDir() {
    return folder.resolve("data");
  }

  String kafka() {
    return addresses.group(1);
  }

  String registry() {
    return addresses.group(2);
  }

  String http() {
    return addresses.group(3);
  }

  String log() throws IOException {
    return Files.readString(folder.resolve("err"));
  }

  Client client() throws IOException {
    return Client.connect(
        Settings.defaults()
            .with(Settings.BOOTSTRAP_SERVERS, kafka())
            .with(Settings.REGISTRY_URL, registry()));
  }

  /** Runs a client command against this deployment. */
  Cli attempt(Object... args) {
    Stream<String> where =
        Stream.of("--bootstrap-servers", kafka(), "--schema-registry-url", registry());
    return Cli.run(Stream.concat(Stream.of(args), where).toArray());
  }

  /** Runs a client command that must succeed, and returns its output. */
  String medley(Object... args) {
    Cli result = attempt(args);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  /** What {@code watch} prints first. */
  Selection current(String key) {
    return RecordJson.read(medley("watch", key, "--count", 1, "--format", "json"), Selection.class);
  }

  Selection awaitSelection(String key, Predicate<Selection> wanted) {
    return await().atMost(PATIENCE).until(() -> current(key), wanted);
  }

  @Override
  public void close() {
    kill();
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
