package io.medley.benchmarks;

import io.medley.schemas.Feedback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What feedback costs the running service as the log grows, and whether a hot item or a very busy
 * user holds others up. The broker and the clients share its JVM, which prints "name number" lines.
 */
public final class FeedbackGrowthRun {
  private static final int ONE_USER_IN = 5;
  private static final int USERS_OF_THE_HOT_ITEM = 10_000;
  private static final int EVENTS_OF_THE_BUSY_USER = 100_000;
  private static final int OTHERS_VIEWS_A_SECOND = 20;

  private final Ratings ratings = Ratings.read();
  private final List<String> films = List.copyOf(ratings.items().keySet());
  private final List<String> users;

  private FeedbackGrowthRun() {
    List<String> all = List.copyOf(ratings.byUser().keySet());
    users =
        IntStream.range(0, all.size() / ONE_USER_IN)
            .mapToObj(i -> all.get(i * ONE_USER_IN))
            .toList();
  }

  /** Takes "growth" or "stalls". */
  public static void main(String[] args) throws Exception {
    ScratchService.logErrorsOnly();
    FeedbackGrowthRun run = new FeedbackGrowthRun();
    if (args[0].equals("growth")) {
      run.grow("warm", 1);
      run.grow("once", 1);
      run.grow("tenfold", 10);
    } else {
      run.provokeStalls();
    }
  }

  /** Times a log from its first event until every user has a set and the last pair is in use. */
  private void grow(String name, int copies) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          try (Viewers viewers = new Viewers(service)) {
            viewers.sendCatalog(ratings.items());
            viewers.view("first", films.get(0));
            viewers.awaitSets(List.of("first"));
            Duration before = processorTime();
            viewers.awaitSets(load(viewers, copies));
            viewers.readUntil(new PairProbe(viewers, 0)::hasArrived);
            System.out.println(
                "seconds " + name + " " + processorTime().minus(before).toMillis() / 1e3);
          }
          // RocksDB writes out what it still has in memory.
          service.close();
          System.out.println("megabytes " + name + " " + tableBytes(folder) / 1e6);
        });
  }

  private void provokeStalls() throws Exception {
    ScratchService.with(
        (service, folder) -> {
          try (Viewers viewers = new Viewers(service)) {
            List<String> others = load(viewers, 1);
            IntStream.range(0, 2 * USERS_OF_THE_HOT_ITEM).forEach(n -> viewHotOrOther(viewers, n));
            viewers.sendCatalog(ratings.items());
            viewers.awaitSets(others);
            viewers.awaitSets(
                IntStream.range(0, USERS_OF_THE_HOT_ITEM).mapToObj(n -> "fan" + n).toList());
            IntConsumer newFan = n -> viewHotOrOther(viewers, 2 * USERS_OF_THE_HOT_ITEM + n);
            System.out.println("hot " + longestWait(viewers, others, 4_000, 400, newFan));
            IntConsumer busyUser = n -> viewers.view("busy", films.get(n % (films.size() - 1)));
            System.out.println(
                "busy " + longestWait(viewers, others, EVENTS_OF_THE_BUSY_USER, 2_500, busyUser));
          }
        });
  }

  /** Each fan has two events: the hot item, and then another. */
  private void viewHotOrOther(Viewers viewers, int event) {
    viewers.view("fan" + event / 2, films.get(event % 2 == 0 ? 0 : 1 + event / 2 % 9_000));
  }

  /** The longest that other users wait for a set, in milliseconds, while these events are sent. */
  private static double longestWait(
      Viewers viewers, List<String> others, int events, int perSecond, IntConsumer send) {
    long start = System.nanoTime();
    viewers.timeFrom(start);
    int eventsForEachView = perSecond / OTHERS_VIEWS_A_SECOND;
    for (int event = 0; event < events; event++) {
      long dueAt = start + event * (1_000_000_000L / perSecond);
      viewers.readUntil(() -> System.nanoTime() >= dueAt);
      send.accept(event);
      if (event % eventsForEachView == 0) {
        viewers.viewAMember(others.get(event / eventsForEachView % others.size()), dueAt);
      }
    }
    return Collections.max(viewers.times());
  }

  /** Sends so many copies of each user's ratings, and returns the copies' names. */
  private List<String> load(Viewers viewers, int copies) {
    List<String> names = new ArrayList<>();
    for (int copy = 0; copy < copies; copy++) {
      for (String user : users) {
        names.add(copy + "-" + user);
        for (Feedback rating : ratings.byUser().getOrDefault(user, List.of())) {
          viewers.send(copy + "-" + user, rating);
        }
      }
    }
    return names;
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  /**
   * The size of the RocksDB tables of the stores that hold feedback and what is learned from it.
   */
  private static long tableBytes(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().matches(".*[/\\\\](learning|users)[/\\\\]\\d+\\.sst"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }
}
