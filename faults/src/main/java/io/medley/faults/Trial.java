package io.medley.faults;

import io.medley.faults.Checker.Breach;
import io.medley.faults.Checker.Promise;
import io.medley.schemas.AvroBinary;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.schemas.Topics;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;

/** Traffic through a running stack, with a record of both ends to check afterwards. */
final class Trial implements AutoCloseable {
  private static final Duration TIME_TO_DRAIN = Duration.ofMinutes(1);

  final Stack stack;
  final Ledger ledger = new Ledger();
  final Sender sender;
  final Traffic traffic;
  final Observer observer;

  Trial(Stack stack, long seed, int updatesPerTick) {
    this.stack = stack;
    sender = new Sender(stack, ledger);
    traffic = new Traffic(sender, seed, updatesPerTick);
    observer = new Observer(stack.kafka());
  }

  /** Waits until every catalogue has published an update that is sent from now on. */
  void awaitCaughtUp() {
    long now = System.currentTimeMillis();
    stack.await("every catalogue publishes again", () -> observer.hasCaughtUp(now));
  }

  /** Stops the traffic and checks the topics; then checks the checker. */
  void verify(Path folder, PrintWriter out) throws IOException, InterruptedException {
    traffic.stop();
    Map<String, List<String>> finalSets = Offline.sets(ledger, folder);
    awaitBreaches(Set.of(), finalSets);
    out.printf(
        "kept every promise: %s updates, %s ratings, %s published sets, %s final sets, %s dead letters%n",
        total(ledger.updates.values()),
        ledger.ratings.size(),
        observer.read(evidence -> total(evidence.selections.values())),
        finalSets.size(),
        ledger.spoiled.size());
    plantLossAndDuplicate();
    for (Breach planted :
        awaitBreaches(Set.of(Promise.EACH_UPDATE_ONCE, Promise.VERSIONS), finalSets)) {
      out.println("caught, as planted: " + planted);
    }
  }

  @Override
  public void close() {
    traffic.close();
    sender.close();
    observer.close();
  }

  /** An update that is on the books but was never sent, and a second copy of a published set. */
  private void plantLossAndDuplicate() {
    String catalog = Traffic.CATALOGS.get(0);
    ledger.item(new Key(catalog, "i0"), traffic.item(catalog));
    Key clock = new Key(catalog, Traffic.CLOCK);
    List<Selection> sets = observer.read(evidence -> List.copyOf(evidence.selectionsOf(clock)));
    byte[] copy = AvroBinary.write(new byte[Observer.FRAMING], sets.get(sets.size() - 1));
    sender.send(Topics.DEFAULT.selections(), clock.toBytes(), copy, () -> {});
    sender.flush();
  }

  /** Medley may still be at work on the last updates, so the verdict has time to come right. */
  private List<Breach> awaitBreaches(Set<Promise> expected, Map<String, List<String>> finalSets) {
    try {
      return Awaitility.await()
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(300))
          .atMost(TIME_TO_DRAIN)
          .until(() -> breaches(finalSets), found -> promises(found).equals(expected));
    } catch (ConditionTimeoutException e) {
      List<Breach> found = breaches(finalSets);
      String some = found.stream().limit(20).map(b -> "\n  " + b).collect(Collectors.joining());
      throw new IllegalStateException(
          "expected breaches of %s, and found %s:%s".formatted(expected, found.size(), some), e);
    }
  }

  private List<Breach> breaches(Map<String, List<String>> finalSets) {
    return observer.read(evidence -> Checker.check(ledger, evidence, finalSets));
  }

  private static Set<Promise> promises(List<Breach> breaches) {
    return breaches.stream().map(Breach::promise).collect(Collectors.toSet());
  }

  private static int total(Collection<? extends Collection<?>> lists) {
    return lists.stream().mapToInt(Collection::size).sum();
  }
}
