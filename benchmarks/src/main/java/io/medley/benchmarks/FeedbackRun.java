package io.medley.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * Users view members of their own sets at a steady rate, while learning goes on. Each view is timed
 * from when it was due until a committed set without the item is read. The broker, the service and
 * the clients share one JVM, which prints "name number" lines.
 */
public final class FeedbackRun {
  private static final int MOST_PROBES = 20;
  private static final int LONGEST_PROBE_SECONDS = 100;

  private FeedbackRun() {}

  /**
   * Takes the seconds that warm the JVM up, the seconds that are timed, and the events a second.
   */
  public static void main(String[] args) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          Ratings ratings = Ratings.read();
          try (Viewers viewers = new Viewers(service)) {
            ratings.byUser().forEach((user, past) -> past.forEach(one -> viewers.send(user, one)));
            viewers.sendCatalog(ratings.items());
            List<String> users = List.copyOf(ratings.byUser().keySet());
            viewers.awaitSets(users);
            int[] numbers = Stream.of(args).mapToInt(Integer::parseInt).toArray();
            view(viewers, users, numbers[0], numbers[1], numbers[2]);
          }
        });
  }

  private static void view(
      Viewers viewers, List<String> users, int warmSeconds, int seconds, int rate) {
    long start = System.nanoTime();
    viewers.timeFrom(start + Duration.ofSeconds(warmSeconds).toNanos());
    List<Double> pairSeconds = new ArrayList<>();
    PairProbe probe = null;
    for (int event = 0; event < rate * (warmSeconds + seconds); event++) {
      long dueAt = start + event * (1_000_000_000L / rate);
      viewers.readUntil(() -> System.nanoTime() >= dueAt);
      viewers.viewAMember(users.get(event % users.size()), dueAt);
      if (probe == null && event >= rate * warmSeconds && pairSeconds.size() < MOST_PROBES) {
        probe = new PairProbe(viewers, pairSeconds.size());
      } else if (probe != null && probe.hasArrived()) {
        pairSeconds.add(probe.seconds());
        probe = null;
      }
    }
    if (probe != null) {
      PairProbe last = probe;
      viewers.readUntil(() -> last.hasArrived() || last.seconds() > LONGEST_PROBE_SECONDS);
      pairSeconds.add(probe.seconds());
    }
    List<Double> millis = viewers.times();
    System.out.println("events " + millis.size());
    System.out.println("p50 " + millis.get(millis.size() / 2));
    System.out.println("p99 " + millis.get((int) Math.ceil(millis.size() * 0.99) - 1));
    System.out.println("pair " + Collections.max(pairSeconds));
  }
}
