package io.medley.faults;

import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** What splitting a catalogue spreads over instances: its memory, and the work of its feedback. */
final class Capacity {
  private static final String CATALOG = "large";
  private static final int ITEMS = 300_000;
  private static final int DIMENSION = 256;
  private static final int CAP_MB = 360;

  private static final double MOST_MEMORY_SHARE = 0.45;
  private static final double MOST_TIMES_ITS_SHARE = 1.5;

  private static final String SHOP = "shop";
  private static final int SHOP_ITEMS = 5_000;
  private static final int USERS = 2_000;
  private static final int EVENTS_A_SECOND = 200;
  private static final int WARM_SECONDS = 30;
  private static final int TIMED_SECONDS = 45;

  private final Path root;
  private final PrintWriter out;
  private final Random random = new Random(1);

  Capacity(Path root, PrintWriter out) {
    this.root = root;
    this.out = out;
  }

  /** Returns whether both targets are met. */
  boolean run() throws IOException, InterruptedException {
    double whole;
    try (Stack stack = stack("whole", 3 * CAP_MB, 1);
        Sender sender = new Sender(stack, new Ledger())) {
      whole = heapGrowthMb(stack, sender).get(0);
      out.printf(
          Locale.ROOT,
          "%,d items of %s features, whole: %.0f MB of heap%n",
          ITEMS,
          DIMENSION,
          whole);
    }
    requireTooLargeForTheCap();
    try (Stack stack = stack("split", CAP_MB, Layout.USUAL_PARTITIONS);
        Sender sender = new Sender(stack, new Ledger())) {
      split(CATALOG, stack, sender);
      List<Double> parts = heapGrowthMb(stack, sender);
      out.printf("on %s instances of %s MB: %s MB%n", parts.size(), CAP_MB, rounded(parts));
      boolean memory =
          judge(
              "the largest, as a share of the whole",
              Collections.max(parts) / whole,
              MOST_MEMORY_SHARE);
      List<Double> work = feedbackMillis(stack, sender);
      out.printf(
          "feedback, with a personal feed and a partition each: %s ms of processor time%n",
          rounded(work));
      double mean = work.stream().mapToDouble(millis -> millis).average().orElseThrow();
      return judge(
              "the busiest, in times its share", Collections.max(work) / mean, MOST_TIMES_ITS_SHARE)
          && memory;
    }
  }

  private void requireTooLargeForTheCap() throws IOException, InterruptedException {
    try (Stack stack = stack("capped", CAP_MB, 1);
        Sender sender = new Sender(stack, new Ledger())) {
      String url = stack.httpUrl(Stack.INSTANCE_NAMES.get(0));
      sendItems(sender);
      stack.await(
          "the whole catalogue fills the heap",
          () -> HttpCheck.metrics(url).contains("medley_heap_full 1"));
      out.printf("whole on one instance of %s MB: the heap is full%n", CAP_MB);
    }
  }

  private void sendItems(Sender sender) {
    for (int id = 0; id < ITEMS; id++) {
      sender.bulkItem(new Key(CATALOG, Integer.toString(id)), item(DIMENSION));
    }
  }

  private Stack stack(String name, int heapMb, int instances)
      throws IOException, InterruptedException {
    Jvm jvm =
        Jvm.of(
            "--add-modules=jdk.incubator.vector",
            "-XX:+ExitOnOutOfMemoryError",
            "-Xmx" + heapMb + "m");
    // The defaults, in place of the fault run's.
    Layout layout =
        Layout.simple(
            Jvm.SMALL,
            jvm,
            "num.standby.replicas=0",
            "store.memory.mb=128",
            "learning.interval=1m",
            "personal.refresh=1h");
    Stack stack = new Stack(Files.createDirectory(root.resolve(name)), Timeouts.DEFAULT, layout);
    stack.start(instances);
    return stack;
  }

  private static void split(String catalog, Stack stack, Sender sender) {
    sender.shards(catalog, stack.partitions());
    stack.await("the catalogue is split", () -> HttpCheck.hasSettings(stack, catalog));
  }

  /** By how much each instance's live heap grows with the catalogue and a feed's first set. */
  private List<Double> heapGrowthMb(Stack stack, Sender sender)
      throws IOException, InterruptedException {
    List<Double> before = measure(stack, instance -> instance.liveHeapBytes() / 1048576.0);
    sendItems(sender);
    stack.await(
        "the items are stored",
        () -> HttpCheck.get(stack, "catalogs/" + CATALOG).body().contains("\"items\":" + ITEMS));
    sender.feed(
        new Key(CATALOG, "top"), Feed.newBuilder().setSize(20).setLimits(Map.of("*", 3)).build());
    stack.await(
        "a set is published",
        () ->
            HttpCheck.get(stack, "selections/" + CATALOG + "/top")
                .body()
                .contains("\"warnings\":[]"));
    return differences(before, measure(stack, instance -> instance.liveHeapBytes() / 1048576.0));
  }

  private List<Double> feedbackMillis(Stack stack, Sender sender)
      throws IOException, InterruptedException {
    split(SHOP, stack, sender);
    IntStream.range(0, SHOP_ITEMS).forEach(id -> sender.item(new Key(SHOP, "i" + id), item(0)));
    sender.feed(new Key(SHOP, "me"), Feed.newBuilder().setPersonal(true).build());
    sendEvents(sender, WARM_SECONDS);
    List<Double> before = measure(stack, JavaProcess::workMillis);
    sendEvents(sender, TIMED_SECONDS);
    return differences(before, measure(stack, JavaProcess::workMillis));
  }

  /** The n-th most popular item gets about 1/n of the first one's events. */
  private void sendEvents(Sender sender, int seconds) throws InterruptedException {
    for (int event = 1; event <= seconds * EVENTS_A_SECOND; event++) {
      String item = "i" + (int) (Math.pow(SHOP_ITEMS, random.nextDouble()) - 1);
      sender.feedback(
          new Key(SHOP, "u" + random.nextInt(USERS)),
          new Feedback(
              item, FeedbackKind.LIKE, null, System.currentTimeMillis(), null, null, false, null));
      if (event % (EVENTS_A_SECOND / 10) == 0) {
        Thread.sleep(100);
      }
    }
  }

  private Item item(int dimension) {
    float[] features = new float[dimension];
    for (int i = 0; i < dimension; i++) {
      features[i] = random.nextFloat() - 0.4f;
    }
    return Item.newBuilder()
        .setLabels(List.of("label" + random.nextInt(10)))
        .setFeatures(Features.of(features))
        .setScore(random.nextDouble())
        .build();
  }

  private interface Gauge {
    double of(JavaProcess instance) throws IOException, InterruptedException;
  }

  private static List<Double> measure(Stack stack, Gauge gauge)
      throws IOException, InterruptedException {
    List<Double> figures = new ArrayList<>();
    for (String name : stack.instances()) {
      figures.add(gauge.of(stack.instance(name)));
    }
    return figures;
  }

  private static List<Double> differences(List<Double> before, List<Double> after) {
    return IntStream.range(0, after.size()).mapToObj(i -> after.get(i) - before.get(i)).toList();
  }

  private static List<Long> rounded(List<Double> figures) {
    return figures.stream().map(Math::round).toList();
  }

  private boolean judge(String what, double figure, double most) {
    out.printf(
        Locale.ROOT,
        "  %s: %.2f, at most %s: %s%n",
        what,
        figure,
        most,
        figure <= most ? "met" : "MISSED");
    return figure <= most;
  }
}
