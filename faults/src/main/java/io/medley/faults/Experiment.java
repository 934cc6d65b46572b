package io.medley.faults;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Impression;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.solvers.outcome.Outcomes;
import io.medley.topology.Variants;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Impressions, purchases, redeliveries and erasures for a feed with two variants, and the ledger
 * that its outcomes must equal. It has a catalogue of its own, since impressions change sets.
 */
final class Experiment implements AutoCloseable {
  static final String CATALOG = "tried";

  private static final String FEED = "home";
  private static final String EVENT = "purchase";
  private static final int ITEMS = 30;
  private static final int LIST_LENGTH = 4;
  private static final int USERS_AT_A_TIME = 10;
  private static final int MILLIS_BETWEEN_LISTS = 100;
  private static final Duration TIME_TO_DRAIN = Duration.ofMinutes(1);

  /** What one user or one variant has come to. */
  record Counts(long users, long impressions, long shown, long clicks, double revenue) {
    Counts plus(Counts other) {
      return new Counts(
          users + other.users,
          impressions + other.impressions,
          shown + other.shown,
          clicks + other.clicks,
          revenue + other.revenue);
    }
  }

  private final CheckedTraffic checked;
  private final Random random;
  private final Feed feed = Records.withDefaults(Feed.class);
  private final Map<String, Counts> ledger = new HashMap<>();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private @Nullable Future<?> ticking;
  private int lists;
  private int firstUser;

  /** Well before those of the ratings, which the checker knows by their times. */
  private long time = System.currentTimeMillis() - Duration.ofHours(1).toMillis();

  Experiment(CheckedTraffic checked, long seed) {
    this.checked = checked;
    random = new Random(seed);
    feed.setSize(LIST_LENGTH);
    feed.setVariants(Map.of("a", "{}", "b", "{\"diversity\": 0.8}"));
  }

  /** Starts it, unless it runs. The last release takes no impressions. */
  void start() {
    if (ticking == null) {
      for (int id = 0; id < ITEMS; id++) {
        checked.sender.item(new Key(CATALOG, "i" + id), checked.traffic.item(CATALOG));
      }
      checked.sender.feed(new Key(CATALOG, FEED), feed);
      checked.stack.await("the experiment is in force", () -> counted() != null);
      ticking =
          timer.scheduleWithFixedDelay(this::tick, 0, MILLIS_BETWEEN_LISTS, TimeUnit.MILLISECONDS);
    }
  }

  boolean hasStarted() {
    return ticking != null;
  }

  /** Stops it, and returns the counts of all variants once they are the ledger's. */
  Map<String, Counts> verify() throws IOException, InterruptedException {
    if (Objects.requireNonNull(ticking).isDone()) {
      throw new IllegalStateException("the impressions stopped before the end of the run");
    }
    timer.shutdown();
    timer.awaitTermination(Stack.LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS);
    checked.sender.flush();
    Variants variants = new Variants(feed);
    Map<String, Counts> expected = new TreeMap<>();
    ledger.forEach(
        (user, own) ->
            expected.merge(
                Objects.requireNonNull(variants.ofUser(FEED, user)).name(), own, Counts::plus));
    try {
      // A count that is too high passes through the right one, so that must hold for a while.
      Awaitility.await()
          .pollInSameThread()
          .during(Duration.ofSeconds(1))
          .atMost(TIME_TO_DRAIN)
          .until(() -> expected.equals(counted()));
    } catch (ConditionTimeoutException e) {
      throw new IllegalStateException("the outcomes are " + counted() + ", not " + expected, e);
    }
    return expected;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void tick() {
    Key user = new Key(CATALOG, "u" + (firstUser + random.nextInt(USERS_AT_A_TIME)));
    List<String> items =
        random.ints(0, ITEMS).distinct().limit(LIST_LENGTH).mapToObj(id -> "i" + id).toList();
    Impression shown = new Impression(items, "list " + ++lists, FEED, ++time);
    double price = random.nextInt(3) == 0 ? 1 + random.nextInt(50) : 0;
    Feedback purchase =
        new Feedback(
            items.get(0),
            FeedbackKind.VIEW,
            price,
            ++time,
            EVENT,
            null,
            false,
            shown.getSelection());
    for (int deliveries = random.nextInt(10) == 0 ? 2 : 1; deliveries > 0; deliveries--) {
      checked.sender.impression(user, shown);
      if (price > 0) {
        checked.sender.unrecorded(user, purchase);
      }
    }
    int newUsers = ledger.containsKey(user.name()) ? 0 : 1;
    ledger.merge(
        user.name(), new Counts(newUsers, 1, LIST_LENGTH, price > 0 ? 1 : 0, price), Counts::plus);
    if (lists % 4 == 0) {
      String leaving = "u" + firstUser++;
      if (random.nextInt(5) == 0) {
        checked.sender.erase(new Key(CATALOG, leaving), ++time);
        ledger.remove(leaving);
      }
    }
  }

  /** By variant; null while the service cannot say. */
  private @Nullable Map<String, Counts> counted() throws IOException, InterruptedException {
    HttpResponse<String> answer =
        HttpCheck.get(checked.stack, "catalogs/" + CATALOG + "/feeds/" + FEED + "/outcomes");
    if (answer.statusCode() != 200) {
      return null;
    }
    Map<String, Counts> counted = new TreeMap<>();
    for (Outcomes.Variant one :
        new ObjectMapper().readValue(answer.body(), Outcomes.class).variants()) {
      if (one.impressions() != 0) {
        double revenue = one.amounts().getOrDefault(EVENT, 0.0);
        counted.put(
            one.name(),
            new Counts(one.users(), one.impressions(), one.shown(), one.clicks(), revenue));
      }
    }
    return counted;
  }
}
