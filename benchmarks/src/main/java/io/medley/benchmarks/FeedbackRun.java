package io.medley.benchmarks;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Users view members of their own sets at a steady rate, while learning goes on. Each view is timed
 * from when it was due until a committed set without the item is read. The broker, the service and
 * the clients share one JVM, which prints "name number" lines.
 */
public final class FeedbackRun {
  private static final int MOST_PROBES = 20;
  private static final int LONGEST_PROBE_SECONDS = 40;

  /** The first pair is timed while the JVM is cold, and so at a lower rate. */
  private static final int FIRST_RATE = 500;

  private final Viewers viewers;
  private final List<String> users;
  private long events;
  private int probes;

  private FeedbackRun(Viewers viewers, List<String> users) {
    this.viewers = viewers;
    this.users = users;
  }

  /**
   * Takes the seconds that warm the JVM up, the seconds that are timed, and the events a second.
   */
  public static void main(String[] args) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          Ratings ratings = Ratings.read();
          try (Viewers viewers = new Viewers(service)) {
            FeedbackRun run = new FeedbackRun(viewers, List.copyOf(ratings.byUser().keySet()));
            run.load(ratings);
            int[] numbers = Stream.of(args).mapToInt(Integer::parseInt).toArray();
            run.measure(numbers[0], numbers[1], numbers[2]);
          }
        });
  }

  /** A tenth of the users are there when the feed begins. The others are the bulk load. */
  private void load(Ratings ratings) {
    Consumer<String> sendPast =
        user ->
            Objects.requireNonNull(ratings.byUser().get(user))
                .forEach(one -> viewers.send(user, one));
    List<String> first = users.subList(0, users.size() / 10);
    first.forEach(sendPast);
    viewers.sendCatalog(ratings.items());
    viewers.awaitSets(first);
    users.subList(first.size(), users.size()).forEach(sendPast);
    viewers.awaitSets(users);
  }

  private void measure(int warmSeconds, int seconds, int rate) {

    System.out.println("first pair " + timeAPair(Math.min(rate, FIRST_RATE), System.nanoTime()));
    events = 0;
    view(rate, System.nanoTime(), () -> events >= (long) rate * warmSeconds);
    viewers.times();

    ProcessorTime before = ProcessorTime.soFar();
    long setsBefore = viewers.setsRead();
    long start = System.nanoTime();
    viewers.timeFrom(start);
    events = 0;
    double slowestPair = 0;
    while (events < (long) rate * seconds && probes < MOST_PROBES) {
      slowestPair = Math.max(slowestPair, timeAPair(rate, start));
    }
    view(rate, start, () -> events >= (long) rate * seconds);
    List<Double> millis = viewers.times();
    before.printSince(events);
    System.out.println("events " + millis.size());
    System.out.println("sets " + (double) (viewers.setsRead() - setsBefore) / (double) events);
    System.out.println("p50 " + millis.get(millis.size() / 2));
    System.out.println("p99 " + millis.get((int) Math.ceil(millis.size() * 0.99) - 1));
    System.out.println("pair " + slowestPair);
  }

  /** Goes on viewing until a new pair has reached a user, and returns the seconds that it took. */
  private double timeAPair(int rate, long start) {
    PairProbe probe = new PairProbe(viewers, probes++);
    view(rate, start, () -> probe.hasArrived() || probe.seconds() > LONGEST_PROBE_SECONDS);
    return probe.seconds();
  }

  /** Sends the next events of a steady flow that began at this time. */
  private void view(int rate, long start, BooleanSupplier enough) {
    for (; !enough.getAsBoolean(); events++) {
      long dueAt = start + events * (1_000_000_000L / rate);
      viewers.readUntil(() -> System.nanoTime() >= dueAt);
      viewers.viewAMember(users.get((int) (events % users.size())), dueAt);
    }
  }
}
