package io.medley.faults;

import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** How soon a standby takes over a small catalogue whose owner is killed in a transaction. */
final class Takeover {
  private static final String CATALOG = "shop";
  private static final double MOST_SECONDS = 15;
  private static final long MILLIS_BETWEEN_UPDATES = 50;

  private Takeover() {}

  /** Returns whether the target is met. */
  @SuppressWarnings("FutureReturnValueIgnored") // Without updates, no transaction is ever open.
  static boolean run(Path folder, PrintWriter out) throws IOException, InterruptedException {
    ScheduledExecutorService updates = Executors.newSingleThreadScheduledExecutor();
    try (Stack stack = new Stack(folder, Timeouts.DEFAULT, Layout.simple(Jvm.SMALL, Jvm.SMALL))) {
      stack.start(2);
      try (Sender sender = new Sender(stack, new Ledger())) {
        sender.feed(
            new Key(CATALOG, "top"), Feed.newBuilder().setSize(1).setPin(List.of("shown")).build());
        awaitShown(stack, sender, "before the kill");
        RandomItems items = new RandomItems(2);
        updates.scheduleWithFixedDelay(
            () -> sender.item(new Key(CATALOG, "busy"), items.next("busy")),
            0,
            MILLIS_BETWEEN_UPDATES,
            TimeUnit.MILLISECONDS);
        stack.killInTransaction(stack.owner(CATALOG));
        Instant killed = Instant.now();
        updates.shutdown();
        awaitShown(stack, sender, "after the kill");
        double seconds = Duration.between(killed, Instant.now()).toMillis() / 1e3;
        out.printf(
            Locale.ROOT,
            "from a kill in a transaction to the standby's first set: %.1f s; the target is under %.0f%n",
            seconds,
            MOST_SECONDS);
        return seconds < MOST_SECONDS;
      }
    } finally {
      updates.shutdownNow();
    }
  }

  private static void awaitShown(Stack stack, Sender sender, String title) {
    sender.item(new Key(CATALOG, "shown"), new RandomItems(2).next(title));
    stack.await(
        "the set shows an update from " + title,
        () -> HttpCheck.get(stack, "selections/" + CATALOG + "/top").body().contains(title));
  }
}
