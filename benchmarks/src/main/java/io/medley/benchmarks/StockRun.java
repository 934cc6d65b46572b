package io.medley.benchmarks;

import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.benchmarks.ApiClient.Departure;
import io.medley.schemas.Item;
import io.medley.schemas.Topics;
import io.medley.server.cluster.Cluster;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Changes of stock by PATCH, to a service in the same JVM; prints "name number". */
public final class StockRun {

  private static final int PATCHES_A_REQUEST = 1_000;
  private static final int REMOVALS = 15;
  private static final long REST_MILLIS = 1_500;
  private static final String CATALOG = "/api/catalogs/" + Updates.CATALOG;
  private static final String ITEMS = CATALOG + "/items";

  private final Random random = new Random(1);
  private final Set<String> removed = new HashSet<>();
  private final Lock sending = new ReentrantLock(true);
  private final ApiClient api;
  private final Lag lag;
  private final int items;
  private final int rate;

  private StockRun(ApiClient api, Lag lag, int items, int rate) {
    this.api = api;
    this.lag = lag;
    this.items = items;
    this.rate = rate;
  }

  /**
   * Takes the number of items, the seconds that warm the JVM up, the seconds that are timed, the
   * changes a second, and whether the feed is personal, which also sends each change to the view.
   */
  public static void main(String[] args) throws Exception {
    int[] numbers = Stream.of(args).limit(4).mapToInt(Integer::parseInt).toArray();
    ScratchService.with(
        (service, folder) -> {
          Topics topics = service.settings().topics();
          try (Cluster cluster = Cluster.connect(service.settings());
              Client client = Client.connect(service.settings());
              TopicWriter<Item> writer = client.itemWriter()) {
            new Updates(writer, new Lag(cluster.admin(), topics.prefix(), topics.items()))
                .load(numbers[0]);
            StockRun run =
                new StockRun(
                    new ApiClient(service.httpUrl()),
                    new Lag(cluster.admin(), topics.prefix(), topics.patches()),
                    numbers[0],
                    numbers[3]);
            run.addFeed(Boolean.parseBoolean(args[4]));
            run.measure(numbers[1], numbers[2]);
          }
        });
  }

  private void addFeed(boolean personal) throws IOException, InterruptedException {
    api.send(
        "PUT", CATALOG + "/feeds/home", "{\"limits\": {\"*\": 3}, \"personal\": " + personal + "}");
    api.firstSet(Updates.CATALOG);
  }

  private void measure(int warmSeconds, int seconds) throws Exception {
    holdRate(past -> past < warmSeconds);
    lag.awaitNone();
    ProcessorTime before = ProcessorTime.soFar();
    long start = System.nanoTime();
    List<Long> lags = holdRate(past -> past < seconds);
    long sent = (long) rate * lags.size();
    System.out.println("rate " + 1e9 * (double) sent / (double) (System.nanoTime() - start));
    System.out.println(
        "late lag "
            + lags.stream()
                .skip(3L * lags.size() / 4)
                .mapToLong(one -> one)
                .average()
                .orElseThrow());
    lag.awaitNone();
    before.printSince(sent);
    FutureTask<Boolean> removals = new FutureTask<>(this::timeRemovals);
    new Thread(removals).start();
    holdRate(past -> !removals.isDone());
    removals.get();
  }

  /** In turns, and each after a rest, so that both kinds meet the same service. */
  private boolean timeRemovals() throws IOException, InterruptedException {
    List<Departure> soldOut = new ArrayList<>();
    List<Departure> deleted = new ArrayList<>();
    while (deleted.size() < REMOVALS) {
      soldOut.add(remove("PATCH", "{\"available\": false}"));
      deleted.add(remove("DELETE", ""));
    }
    printMedians("sold out", soldOut);
    printMedians("deleted", deleted);
    return true;
  }

  private static void printMedians(String name, List<Departure> all) {
    System.out.println(
        name
            + " "
            + all.stream().mapToDouble(Departure::millis).sorted().toArray()[all.size() / 2]);
    System.out.println(
        name
            + " unsolved "
            + all.stream()
                .mapToDouble(one -> one.millis() - one.solveMillis())
                .sorted()
                .toArray()[all.size() / 2]);
  }

  private Departure remove(String method, String body) throws IOException, InterruptedException {
    Thread.sleep(REST_MILLIS);
    return api.remove(
        Updates.CATALOG,
        id -> {
          // No change may name the item any more, since one of a deleted item is refused.
          sending.lock();
          try {
            removed.add(id);
          } finally {
            sending.unlock();
          }
          api.send(method, ITEMS + "/" + id, body);
        });
  }

  /** Sends at a steady rate, and returns the lag at each second. */
  private List<Long> holdRate(IntPredicate goesOnAfterSeconds)
      throws IOException, InterruptedException {
    List<Long> lags = new ArrayList<>();
    long start = System.nanoTime();
    for (long sent = 0; goesOnAfterSeconds.test(lags.size()); ) {
      sending.lock();
      try {
        api.send(
            "PATCH",
            ITEMS,
            Stream.generate(() -> Integer.toString(random.nextInt(items)))
                .filter(id -> !removed.contains(id))
                .limit(PATCHES_A_REQUEST)
                .map(this::change)
                .collect(Collectors.joining(",", "[", "]")));
      } finally {
        sending.unlock();
      }
      sent += PATCHES_A_REQUEST;
      if (sent % rate == 0) {
        lags.add(lag.records());
      }
      LockSupport.parkNanos(start + sent * 1_000_000_000 / rate - System.nanoTime());
    }
    return lags;
  }

  /** One change in twenty sells an item out. */
  private String change(String id) {
    int stock = random.nextInt(20);
    return "{\"id\":"
        + id
        + ",\"available\":"
        + (stock > 0)
        + ",\"attributes\":{\"stock\":"
        + stock
        + "}}";
  }
}
