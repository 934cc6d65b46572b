package io.medley.faults;

import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sends an instance more items than its heap holds. It must refuse the rest, go on serving, start
 * again after a kill, and take them all once it has a larger heap.
 */
final class FullHeap {
  private static final String CATALOG = "shop";
  private static final int DIMENSION = 4_096;
  private static final int HEAP_MB = 128;
  private static final int ITEMS = 5_000;
  private static final Pattern SIZE = Pattern.compile("\"items\":(\\d+)");
  private static final Pattern LETTERS =
      Pattern.compile("medley_dead_letters_total\\{topic=\"medley.items\"} (\\d+)");

  private final Stack stack;
  private final String name;
  private int fillers;

  private FullHeap(Stack stack) {
    this.stack = stack;
    name = stack.instances().iterator().next();
  }

  /** Returns whether the targets are met. */
  static boolean run(Path folder, PrintWriter out) throws IOException, InterruptedException {
    // Small buffers, so that it is the items that fill so small a heap.
    Layout layout =
        Layout.simple(
            Jvm.SMALL,
            heapOf(HEAP_MB),
            "num.standby.replicas=0",
            "buffered.records.per.partition=50",
            "max.poll.records=50",
            "producer.buffer.memory=8388608");
    try (Stack stack = new Stack(folder, Timeouts.SHORT, layout)) {
      stack.start(1);
      return new FullHeap(stack).measure(out);
    }
  }

  private boolean measure(PrintWriter out) throws IOException, InterruptedException {
    try (Sender sender = new Sender(stack, new Ledger())) {
      RandomItems items = new RandomItems(DIMENSION);
      for (int id = 0; id < ITEMS; id++) {
        sender.bulkItem(new Key(CATALOG, Integer.toString(id)), items.next("item"));
      }
      sender.flush();
    }
    stack.await(
        "each item is taken or refused", () -> size() + number(LETTERS, metrics()) >= ITEMS);
    int taken = size();
    // The backlog's buffers are free again by now, which may have made a little room.
    stack.await("a new item over HTTP gets a 507", () -> addOverHttp() == 507);
    boolean alerts = metrics().contains("medley_heap_full 1");
    out.printf(
        "%s MB of heap took %,d of %,d items; HTTP answers 507, and the alert's metric is %s%n",
        HEAP_MB, taken, ITEMS, alerts ? "set" : "NOT set");

    restart(HEAP_MB);
    stack.await("it has its items again", () -> size() >= taken);
    HttpCheck.mustWrite(stack, "PUT", "catalogs/" + CATALOG + "/feeds/top", "{}");
    stack.await(
        "it selects",
        () -> HttpCheck.get(stack, "selections/" + CATALOG + "/top").statusCode() == 200);
    out.println("after a kill it started in the same heap, and made a set");

    restart(3 * HEAP_MB);
    stack.await("it has its items again", () -> size() >= taken);
    stack.command("dead-letters", "replay", "--reason=heap");
    stack.await("the replay brings the rest", () -> size() == ITEMS);
    out.println("with a larger heap and a replay, it has every item");
    return taken < ITEMS && alerts;
  }

  private int addOverHttp() throws IOException, InterruptedException {
    String item = RecordJson.write(new RandomItems(DIMENSION * 8).next("filler"));
    return HttpCheck.write(stack, "PUT", "catalogs/other/items/" + fillers++, item).statusCode();
  }

  private void restart(int heapMb) throws IOException {
    stack.release(name).kill();
    stack.use(heapOf(heapMb));
    stack.startInstance(name);
    stack.awaitSettled();
  }

  private int size() throws IOException, InterruptedException {
    return number(SIZE, HttpCheck.get(stack, "catalogs/" + CATALOG).body());
  }

  private String metrics() throws IOException, InterruptedException {
    return HttpCheck.metrics(stack.httpUrl(name));
  }

  private static int number(Pattern pattern, String text) {
    Matcher found = pattern.matcher(text);
    return found.find() ? Integer.parseInt(found.group(1)) : 0;
  }

  private static Jvm heapOf(int megabytes) {
    return Jvm.of(
        "-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError", "-Xmx" + megabytes + "m");
  }
}
