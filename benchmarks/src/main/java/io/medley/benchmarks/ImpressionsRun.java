package io.medley.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Impression;
import io.medley.schemas.Key;
import io.medley.solvers.outcome.Outcomes;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Impressions at a steady rate for a feed with two variants; one in twenty is clicked. The broker,
 * the service and the sender share one JVM, which prints "name number" lines.
 */
public final class ImpressionsRun {
  private static final String CATALOG = "shop";
  private static final String PATH = "/api/catalogs/" + CATALOG;
  private static final int ITEMS = 1_000;
  private static final int USERS = 50_000;
  private static final int LIST_LENGTH = 10;
  private static final int LISTS_FOR_A_CLICK = 20;
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final ApiClient api;
  private final TopicWriter<Impression> impressions;
  private final TopicWriter<Feedback> feedback;
  private final Random random = new Random(1);
  private int sent;

  private ImpressionsRun(
      ApiClient api, TopicWriter<Impression> impressions, TopicWriter<Feedback> feedback) {
    this.api = api;
    this.impressions = impressions;
    this.feedback = feedback;
  }

  /** Takes the seconds that warm the JVM up, the seconds that are timed, and the lists a second. */
  public static void main(String[] args) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          try (Client client = Client.connect(service.settings());
              TopicWriter<Impression> impressions = client.impressionWriter();
              TopicWriter<Feedback> feedback = client.feedbackWriter()) {
            new ImpressionsRun(new ApiClient(service.httpUrl()), impressions, feedback)
                .measure(
                    Integer.parseInt(args[0]),
                    Integer.parseInt(args[1]),
                    Integer.parseInt(args[2]));
          }
        });
  }

  private void measure(int warmSeconds, int seconds, int rate)
      throws IOException, InterruptedException {
    List<String> items =
        IntStream.range(0, ITEMS)
            .mapToObj(id -> "{\"id\": \"i%d\", \"labels\": [\"l%d\"]}".formatted(id, id % 20))
            .toList();
    api.send("POST", PATH + "/items?wait=true", items.toString());
    api.send(
        "PUT",
        PATH + "/feeds/home?wait=true",
        "{\"variants\": {\"a\": {}, \"b\": {\"size\": 12}}}");
    send(warmSeconds, rate);
    System.out.println("before " + megabytesInUse());
    Duration spent = processorTime();
    System.out.println("lag " + send(seconds, rate));
    System.out.println("cost " + processorTime().minus(spent).toNanos() / 1e3 / seconds / rate);
    System.out.println("after " + megabytesInUse());
  }

  /** Returns how many seconds after the last was due the outcomes hold them all. */
  private double send(int seconds, int rate) throws IOException, InterruptedException {
    long due = System.nanoTime();
    for (int list = 0; list < seconds * rate; list++) {
      due += 1_000_000_000L / rate;
      if (list % 50 == 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      sendOne();
    }
    while (counted() != sent) {
      if (System.nanoTime() - due > PATIENCE.toNanos()) {
        throw new IOException(counted() + " impressions are counted, and not " + sent);
      }
      LockSupport.parkNanos(100_000_000);
    }
    return (System.nanoTime() - due) / 1e9;
  }

  private void sendOne() {
    Key user = new Key(CATALOG, "u" + random.nextInt(USERS));
    List<String> items =
        random.ints(0, ITEMS).distinct().limit(LIST_LENGTH).mapToObj(id -> "i" + id).toList();
    String selection = "list " + ++sent;
    impressions.send(user, new Impression(items, selection, "home", null));
    if (sent % LISTS_FOR_A_CLICK == 0) {
      feedback.send(
          user,
          new Feedback(
              items.get(0), FeedbackKind.VIEW, null, null, "click", null, false, selection));
    }
  }

  private long counted() throws IOException, InterruptedException {
    String answer = api.answer("GET", PATH + "/feeds/home/outcomes", "").body();
    return new ObjectMapper()
        .readValue(answer, Outcomes.class).variants().stream()
            .mapToLong(Outcomes.Variant::impressions)
            .sum();
  }

  private static double megabytesInUse() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }
}
