package io.medley.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.benchmarks.Bench.Figures;
import io.medley.server.cluster.Cluster;
import io.medley.server.settings.Settings;
import io.medley.server.transport.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** A service of its own, and the jobs on it. Each command has a 512 MB heap. */
final class JobsService implements AutoCloseable {
  private static final int USERS_SHOWN = 200;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  /** A keyword index outlives its catalogue by ten seconds. */
  private static final Duration TIME_TO_TIDY = Duration.ofSeconds(13);

  private final ServiceProcess service = new ServiceProcess(Build.TODAY, "3g");
  private final ApiClient api = new ApiClient(service.httpUrl());
  private final Bench bench;

  JobsService(Bench bench) throws IOException {
    this.bench = bench;
  }

  Figures load(String catalog, ShopFiles shop, int shards)
      throws IOException, InterruptedException {
    Path folder = service.folder().resolve(catalog);
    shop.writeExport(folder, shards);
    return medley("load", folder, "--catalog", catalog);
  }

  /** Fails unless the export has every item and event. */
  Figures export(String catalog, ShopFiles shop) throws IOException, InterruptedException {
    Path folder = service.folder().resolve(catalog + "-export");
    Figures figures = medley("export", catalog, "--to", folder);
    JsonNode rows = Call.JSON.readTree(folder.resolve("medley-export.json").toFile()).path("rows");
    if (rows.path("items.jsonl").asInt() != shop.items()
        || rows.path("feedback.jsonl").asInt() != shop.events()) {
      throw new IllegalStateException("the export has " + rows);
    }
    return figures;
  }

  Figures replace(String catalog, ShopFiles shop) throws IOException, InterruptedException {
    Path dump = service.folder().resolve("dump.csv");
    shop.writeDump(dump);
    return medley("load", dump, "--catalog", catalog, "--replace", "--attribute-column", "price");
  }

  /** How many records the topic of items has been sent. */
  long itemWrites() throws IOException {
    try (Cluster cluster = Cluster.connect(service.settings())) {
      List<TopicPartition> partitions =
          Cluster.partitions(cluster.admin(), List.of(service.settings().topics().items()));
      return Cluster.offsets(cluster.admin(), partitions, OffsetSpec.latest()).values().stream()
          .mapToLong(Long::longValue)
          .sum();
    }
  }

  /** Gives the catalogue a patch, impressions, personal sets, a view and a keyword index. */
  void useEverything(String catalog) throws IOException, InterruptedException {
    String shop = "/api/catalogs/" + catalog;
    api.send("PATCH", shop + "/items/i1", "{\"title\": \"Patched\"}");
    api.send(
        "POST",
        shop + "/impressions",
        IntStream.range(0, USERS_SHOWN)
            .mapToObj(
                "{\"user\": \"u%s\", \"feed\": \"me\", \"items\": [\"i1\", \"i%<s\"]}"::formatted)
            .collect(Collectors.joining(",", "[", "]")));
    api.send("PUT", shop + "/feeds/me", "{\"personal\": true}");
    await("POST", shop + "/recommend", "{\"query\": \"patched\"}", "\"i1\"");
    await("GET", "/api/selections/" + catalog + "/me?user=u1", "", "\"u1\"");
  }

  /** Returns once the last user has gone too. */
  void drop(String catalog) throws IOException, InterruptedException {
    api.send("DELETE", "/api/catalogs/" + catalog, "");
    await("GET", "/api/catalogs/" + catalog + "/presence", "", "false");
  }

  /** The service's live heap in megabytes. Its classes are listed in a file of this name. */
  double heap(String name) throws IOException, InterruptedException {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Path classes = bench.out().resolve("heap-" + name + ".txt");
    new ProcessBuilder(jcmd.toString(), Long.toString(service.pid()), "GC.class_histogram")
        .redirectOutput(classes.toFile())
        .start()
        .waitFor();
    String table = Files.readString(classes).strip();
    return Long.parseLong(table.substring(table.lastIndexOf(' ') + 1)) / 1e6;
  }

  /** How many keyword indexes have files. */
  int keywordIndexes() throws IOException {
    try (Stream<Path> all = Files.walk(service.folder().resolve("data/state"), 5)) {
      return all.filter(path -> path.resolveSibling("").endsWith("global/search")).toList().size();
    }
  }

  /** The {@link #heap}, once the service has had time to tidy up. */
  double heapAtRest(String name) throws IOException, InterruptedException {
    Thread.sleep(TIME_TO_TIDY.toMillis());
    return heap(name);
  }

  @Override
  public void close() throws IOException {
    service.close();
  }

  private Figures medley(Object... words) throws IOException, InterruptedException {
    Settings settings = service.settings();
    Stream<String> where =
        Stream.of(
            "--bootstrap-servers=" + settings.text(Settings.BOOTSTRAP_SERVERS),
            "--schema-registry-url=" + settings.text(Settings.REGISTRY_URL));
    return bench.fork(
        JobRun.class,
        "512m",
        Stream.concat(Stream.of(words).map(String::valueOf), where).toArray(String[]::new));
  }

  private void await(String method, String path, String body, String wanted)
      throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(LONGEST_WAIT);
    while (!api.answer(method, path, body).body().contains(wanted)) {
      if (Instant.now().isAfter(deadline)) {
        throw new IOException(path + " did not give " + wanted + " within " + LONGEST_WAIT);
      }
      Thread.sleep(200);
    }
  }
}
