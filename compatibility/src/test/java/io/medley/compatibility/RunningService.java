package io.medley.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;

/** {@code medley run} of one build, as a process on free ports. */
final class RunningService implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final Pattern READY =
      Pattern.compile("ready kafka=(\\S+) registry=(\\S+) http=(\\S+)\n");

  private final HttpClient client = HttpClient.newHttpClient();
  private final Process process;
  private final Matcher addresses;

  /** Starts on the data folder inside this one, and waits until it is ready. */
  RunningService(Build build, Path folder, String... options) throws IOException {
    Files.createDirectories(folder);
    Path out = Files.createTempFile(folder, "run", ".out");
    Path log = Files.createTempFile(folder, "run", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            build.classPath(),
            Build.MAIN,
            "run",
            "--data-dir=" + folder.resolve("data"),
            "--kafka-port=0",
            "--registry-port=0",
            "--http-port=0");
    builder.command().addAll(List.of(options));
    builder.environment().keySet().removeIf(variable -> variable.startsWith("MEDLEY_"));
    builder.environment().put("MEDLEY_LEARNING_INTERVAL", "200ms");
    builder.environment().put("MEDLEY_PERSONAL_REFRESH", "200ms");
    process = builder.redirectOutput(out.toFile()).redirectError(log.toFile()).start();
    try {
      patiently().until(() -> !process.isAlive() || READY.matcher(Files.readString(out)).find());
      addresses = READY.matcher(Files.readString(out));
      assertThat(addresses.find()).as(Files.readString(log)).isTrue();
    } catch (RuntimeException | AssertionError e) {
      kill();
      throw e;
    }
  }

  static ConditionFactory patiently() {
    return await().atMost(Duration.ofMinutes(3));
  }

  String kafka() {
    return addresses.group(1);
  }

  String registry() {
    return addresses.group(2);
  }

  /** The arguments of a client command, with the options that point it at this service. */
  String[] command(String... arguments) {
    List<String> where =
        List.of("--bootstrap-servers=" + kafka(), "--schema-registry-url=" + registry());
    return Stream.concat(Stream.of(arguments), where.stream()).toArray(String[]::new);
  }

  /** Sends a request. The body is JSON with single quotes, which read better in Java. */
  HttpResponse<String> send(String method, String path, String body) throws Exception {
    return client.send(request(method, path, body), BodyHandlers.ofString());
  }

  /** The lines of an answer that never ends; the caller closes the stream. */
  Stream<String> follow(String path) throws Exception {
    return client.send(request("GET", path, ""), BodyHandlers.ofLines()).body();
  }

  void write(String method, String path, String body) throws Exception {
    HttpResponse<String> answer = send(method, path, body);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
  }

  JsonNode get(String path) throws Exception {
    return JSON.readTree(send("GET", path, "").body());
  }

  JsonNode awaitAnswer(String path, Predicate<JsonNode> wanted) {
    return patiently().alias(path).until(() -> get(path), wanted);
  }

  void stop() throws InterruptedException {
    process.destroy();
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("stopped by SIGTERM").isTrue();
    assertThat(process.exitValue()).isZero();
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }

  private HttpRequest request(String method, String path, String body) {
    return HttpRequest.newBuilder(URI.create(addresses.group(3) + path))
        .method(method, BodyPublishers.ofString(body.replace('\'', '"')))
        .build();
  }
}
