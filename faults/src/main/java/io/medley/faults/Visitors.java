package io.medley.faults;

import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.topology.publish.PublishRules;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** One instance with a small heap, and a crowd of visitors who each look at two items and leave. */
final class Visitors {
  private static final String CATALOG = "site";
  private static final Key FEED = new Key(CATALOG, "home");
  private static final String DELETED_ITEM = "0";
  private static final int ITEMS = 2_000;
  private static final int DIMENSION = 25;
  private static final int SETS_READ = 200;
  private static final double MB = 1 << 20;
  private static final double MOST_BYTES_A_VISITOR = 100;
  private static final double MOST_SLOWER_RESTART = 2;
  private static final double MOST_SECONDS_FOR_A_WRITE = 0.5;
  private static final Jvm JVM =
      Jvm.of("--add-modules=jdk.incubator.vector", "-XX:+UseSerialGC", "-Xmx512m");

  private record Stage(int visitors, long heapBytes, double restartSeconds) {}

  private interface Measurement {
    boolean take(Visitors site) throws IOException, InterruptedException;
  }

  private final Stack stack;
  private final Sender sender;
  private final VisitorSets sets;
  private final PrintWriter out;
  private final Random random = new Random(1);
  private int visitors;

  private Visitors(Stack stack, Sender sender, VisitorSets sets, PrintWriter out) {
    this.stack = stack;
    this.sender = sender;
    this.sets = sets;
    this.out = out;
  }

  /** Returns whether the targets are met. */
  static boolean run(int count, Path folder, PrintWriter out)
      throws IOException, InterruptedException {
    return onSite(folder, out, site -> site.measure(count));
  }

  /** Returns whether another catalogue is served in good time while the visitors arrive. */
  static boolean runBesideAnotherCatalog(int count, Path folder, PrintWriter out)
      throws IOException, InterruptedException {
    return onSite(folder, out, site -> site.measureBystander(count));
  }

  private static boolean onSite(Path folder, PrintWriter out, Measurement measurement)
      throws IOException, InterruptedException {
    Layout layout = Layout.simple(Jvm.SMALL, JVM, "personal.refresh=1h", "learning.interval=1m");
    try (Stack stack = new Stack(folder, Timeouts.DEFAULT, layout)) {
      stack.start(1);
      try (Sender sender = new Sender(stack, new Ledger());
          VisitorSets sets = new VisitorSets(stack, FEED, DELETED_ITEM)) {
        Visitors site = new Visitors(stack, sender, sets, out);
        site.openSite();
        return measurement.take(site);
      }
    }
  }

  private boolean measure(int count) throws IOException, InterruptedException {
    Stage few = receive(count / 10);
    Stage many = receive(count);
    boolean neverServed = deleteAnItem();
    double bytes =
        (double) (many.heapBytes() - few.heapBytes()) / (many.visitors() - few.visitors());
    double slower = many.restartSeconds() / few.restartSeconds();
    say(
        "heap for each further visitor: %.0f bytes; the target is under %.0f",
        bytes, MOST_BYTES_A_VISITOR);
    say(
        "a restart with ten times the visitors: %.2f times as long; the target is %.0f",
        slower, MOST_SLOWER_RESTART);
    return neverServed && bytes < MOST_BYTES_A_VISITOR && slower <= MOST_SLOWER_RESTART;
  }

  private boolean measureBystander(int count) throws IOException, InterruptedException {
    Bystander bystander = new Bystander(stack);
    Bystander.Report report;
    try {
      serveUpTo(count);
    } finally {
      report = bystander.stop();
    }
    say(
        "a write to another catalogue while %,d visitors arrive: %.2f s on average and %.2f s at most, of %d; the target is under %.1f on average",
        count,
        report.seconds().getAverage(),
        report.seconds().getMax(),
        report.seconds().getCount(),
        MOST_SECONDS_FOR_A_WRITE);
    say(
        "times that it failed or the service was not ready: %d; the target is 0",
        report.troubles());
    return report.seconds().getAverage() < MOST_SECONDS_FOR_A_WRITE && report.troubles() == 0;
  }

  private void openSite() {
    RandomItems items = new RandomItems(DIMENSION);
    for (int number = 0; number < ITEMS; number++) {
      sender.item(new Key(CATALOG, Integer.toString(number)), items.next("item " + number));
    }
    Feed feed = Records.withDefaults(Feed.class);
    feed.setPersonal(true);
    feed.setSize(10);
    sender.feed(FEED, feed);
    sender.flush();
    stack.await(
        "the site has a set", () -> HttpCheck.get(stack, "selections/" + FEED).statusCode() == 200);
  }

  /** All come at once, as from a log. A restart lasts until one more visitor has a set. */
  private Stage receive(int total) throws IOException, InterruptedException {
    Instant start = Instant.now();
    serveUpTo(total);
    double served = secondsSince(start);
    String name = stack.instances().iterator().next();
    long heapBytes = stack.instance(name).liveHeapBytes();
    stack.release(name).terminate();
    Instant stopped = Instant.now();
    stack.startInstance(name);
    serveUpTo(total + 1);
    Stage stage = new Stage(total, heapBytes, secondsSince(stopped));
    say(
        "%,d visitors: the new ones served in %.0f s, %.0f MB of live heap, a restart in %.1f s",
        total, served, heapBytes / MB, stage.restartSeconds());
    return stage;
  }

  private void serveUpTo(int total) {
    for (; visitors < total; visitors++) {
      for (int view = 0; view < 2; view++) {
        Feedback feedback = Records.withDefaults(Feedback.class);
        feedback.setItem(Integer.toString(random.nextInt(ITEMS)));
        sender.unrecorded(new Key(CATALOG, Integer.toString(visitors)), feedback);
      }
    }
    sender.flush();
    sets.awaitServed(total);
  }

  /** Returns whether no read showed it once the deletion had been answered. */
  private boolean deleteAnItem() throws IOException, InterruptedException {
    int showing = sets.showingWatched();
    List<Integer> readers = sets.sampleShowingWatched(SETS_READ);
    Instant start = Instant.now();
    HttpCheck.mustWrite(
        stack, "DELETE", "catalogs/" + CATALOG + "/items/" + DELETED_ITEM + "?wait=true", "");
    double answered = secondsSince(start);
    int served = 0;
    for (int visitor : readers) {
      String set = HttpCheck.get(stack, "selections/" + FEED + "?user=" + visitor).body();
      served +=
          PublishRules.ids(RecordJson.read(set, Selection.class)).contains(DELETED_ITEM) ? 1 : 0;
    }
    say(
        "a deletion was answered in %.2f s; of %d sets that had shown the item, %d then did over HTTP; the target is 0",
        answered, readers.size(), served);
    sets.awaitWatchedGone();
    say("on the topic, it left %,d sets in %.1f s", showing, secondsSince(start));
    return served == 0 && !readers.isEmpty();
  }

  private static double secondsSince(Instant start) {
    return Duration.between(start, Instant.now()).toMillis() / 1e3;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void say(String format, Object... figures) {
    out.println(String.format(Locale.ROOT, format, figures));
  }
}
