package io.medley.benchmarks;

import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Item;
import io.medley.schemas.Topics;
import io.medley.server.cluster.Cluster;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Changes of stock by PATCH, to a service in the same JVM; prints "name number". */
public final class StockRun {
  static final int RATE = 10_000;

  private static final int PATCHES_A_REQUEST = 1_000;
  private static final int REMOVALS = 15;
  private static final String ITEMS = "/api/catalogs/" + Updates.CATALOG + "/items";

  private final Random random = new Random(1);
  private final ApiClient api;
  private final Lag lag;

  private StockRun(ApiClient api, Lag lag) {
    this.api = api;
    this.lag = lag;
  }

  /** Takes the seconds that the rate is held for. */
  public static void main(String[] args) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          Topics topics = service.settings().topics();
          try (Cluster cluster = Cluster.connect(service.settings());
              Client client = Client.connect(service.settings());
              TopicWriter<Item> items = client.itemWriter()) {
            new Updates(items, new Lag(cluster.admin(), topics.prefix(), topics.items())).load();
            new StockRun(
                    new ApiClient(service.httpUrl()),
                    new Lag(cluster.admin(), topics.prefix(), topics.patches()))
                .measure(Integer.parseInt(args[0]));
          }
        });
  }

  private void measure(int seconds) throws IOException, InterruptedException {
    api.send("PUT", "/api/catalogs/" + Updates.CATALOG + "/feeds/home", "{\"limits\": {\"*\": 3}}");
    api.firstSet(Updates.CATALOG);
    // The first spell is for the compiler.
    holdRate(seconds / 2);
    lag.awaitNone();
    long cpuBefore = streamThreadNanos();
    long start = System.nanoTime();
    List<Long> lags = holdRate(seconds);
    System.out.println("rate " + 1e9 * RATE * seconds / (double) (System.nanoTime() - start));
    System.out.println(
        "late lag "
            + lags.subList(3 * seconds / 4, seconds).stream()
                .mapToLong(one -> one)
                .average()
                .orElseThrow());

    lag.awaitNone();
    System.out.println("cpu " + (streamThreadNanos() - cpuBefore) / 1e3 / RATE / seconds);

    System.out.println(
        "sold out "
            + api.removalToEvent(
                Updates.CATALOG,
                REMOVALS,
                id -> api.send("PATCH", ITEMS + "/" + id, "{\"available\": false}")));
    System.out.println(
        "deleted "
            + api.removalToEvent(
                Updates.CATALOG, REMOVALS, id -> api.send("DELETE", ITEMS + "/" + id, "")));
  }

  /** Sends at a steady rate, and returns the lag at each second. */
  private List<Long> holdRate(int seconds) throws IOException, InterruptedException {
    List<Long> lags = new ArrayList<>();
    long start = System.nanoTime();
    for (long sent = 0; lags.size() < seconds; ) {
      api.send(
          "PATCH",
          ITEMS,
          Stream.generate(this::change)
              .limit(PATCHES_A_REQUEST)
              .collect(Collectors.joining(",", "[", "]")));
      sent += PATCHES_A_REQUEST;
      if (sent % RATE == 0) {
        lags.add(lag.records());
      }
      LockSupport.parkNanos(start + sent * 1_000_000_000 / RATE - System.nanoTime());
    }
    return lags;
  }

  private static long streamThreadNanos() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.dumpAllThreads(false, false, 0))
        .filter(thread -> thread.getThreadName().contains("StreamThread"))
        .mapToLong(thread -> threads.getThreadCpuTime(thread.getThreadId()))
        .sum();
  }

  /** One change in twenty sells an item out. */
  private String change() {
    int stock = random.nextInt(20);
    return "{\"id\":"
        + random.nextInt(Updates.ITEMS)
        + ",\"available\":"
        + (stock > 0)
        + ",\"attributes\":{\"stock\":"
        + stock
        + "}}";
  }
}
