package io.medley.faults;

import io.medley.faults.Checker.Promise;
import io.medley.faults.Checker.Violation;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;

/** Traffic through a running stack, with what was sent and committed kept for a check. */
final class CheckedTraffic implements AutoCloseable {
  private static final Duration TIME_TO_DRAIN = Duration.ofMinutes(1);

  final Stack stack;
  final Ledger ledger = new Ledger();
  final Sender sender;
  final Traffic traffic;
  final Observer observer;
  final Experiment experiment;

  CheckedTraffic(Stack stack, long seed, int updatesPerTick) {
    this.stack = stack;
    sender = new Sender(stack, ledger);
    traffic = new Traffic(sender, seed, updatesPerTick);
    observer = new Observer(stack.kafka(), stack.registryUrl());
    experiment = new Experiment(this, seed);
  }

  /**
   * Spreads each split catalogue over most of the partitions, or now and then one. It does not
   * wait.
   */
  void reshard(Random random) {
    int fewest = stack.partitions() / 2 + 1;
    List<String> catalogs = new ArrayList<>(Traffic.SPLIT);
    if (experiment.hasStarted()) {
      catalogs.add(Experiment.CATALOG);
    }
    for (String catalog : catalogs) {
      boolean backToOne = ledger.resharded.contains(catalog) && random.nextInt(6) == 0;
      split(catalog, backToOne ? 1 : fewest + random.nextInt(stack.partitions() + 1 - fewest));
    }
  }

  void split(String catalog, int shards) {
    ledger.resharded.add(catalog);
    sender.shards(catalog, shards);
  }

  /** Waits until every catalogue has published an update that is sent from now on. */
  void awaitCaughtUp() {
    awaitCaughtUp(Instant.now());
  }

  void awaitCaughtUp(Instant sentAfter) {
    stack.await(
        "every catalogue publishes again", () -> observer.hasCaughtUp(sentAfter.toEpochMilli()));
  }

  Duration timeRecovery() {
    return timeRecoveryFrom(Instant.now());
  }

  /** How long it is from the start until every catalogue has published a later update. */
  Duration timeRecoveryFrom(Instant start) {
    awaitCaughtUp(start);
    return Duration.between(start, Instant.now());
  }

  /** Waits until every instance has its share of the work, and all of it is being done. */
  void settle() {
    stack.awaitSettled();
    awaitCaughtUp();
  }

  /** Stops the traffic and checks the topics; then plants errors that the check must find. */
  void verify(Path folder, PrintWriter out) throws IOException, InterruptedException {
    traffic.stop();
    if (experiment.hasStarted()) {
      out.println("the outcomes equal the ledger's: " + experiment.verify());
    }
    Map<String, List<String>> finalSets = OfflineSelections.sets(ledger, folder);
    // The ledger lacks that catalogue's items, so LargeCatalog checks its sets.
    finalSets.keySet().removeIf(key -> key.startsWith(LargeCatalog.NAME + "/"));
    // The experiment's sets depend on its impressions.
    finalSets.keySet().removeIf(key -> key.startsWith(Experiment.CATALOG + "/"));
    awaitViolations(Set.of(), finalSets);
    out.printf(
        "kept every promise: %s updates, %s ratings, %s erased, %s published sets, %s final sets, %s dead letters%n",
        total(ledger.updates.values()) + ledger.bulkItems.size(),
        ledger.ratings.size(),
        ledger.erased.size(),
        observer.read(committed -> total(committed.selections.values())),
        finalSets.size(),
        ledger.spoiled.size());
    plantLossAndDuplicate();
    for (Violation planted :
        awaitViolations(Set.of(Promise.EACH_UPDATE_ONCE, Promise.VERSIONS), finalSets)) {
      out.println("caught, as planted: " + planted);
    }
  }

  @Override
  public void close() {
    traffic.close();
    experiment.close();
    sender.close();
    observer.close();
  }

  /** An update that is in the ledger but was never sent, and a second copy of a published set. */
  private void plantLossAndDuplicate() {
    String catalog = Traffic.CATALOGS.get(0);
    ledger.item(new Key(catalog, "i0"), traffic.item(catalog));
    Key clock = new Key(catalog, Traffic.CLOCK);
    List<Selection> sets = observer.read(committed -> List.copyOf(committed.selectionsOf(clock)));
    sender.selection(clock, sets.get(sets.size() - 1));
    sender.flush();
  }

  /** Medley may still be at work on the last updates, so the check is repeated for a while. */
  private List<Violation> awaitViolations(
      Set<Promise> expected, Map<String, List<String>> finalSets) {
    try {
      return Awaitility.await()
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(300))
          .atMost(TIME_TO_DRAIN)
          .until(() -> violations(finalSets), found -> promises(found).equals(expected));
    } catch (ConditionTimeoutException e) {
      List<Violation> found = violations(finalSets);
      String some = found.stream().limit(20).map(b -> "\n  " + b).collect(Collectors.joining());
      throw new IllegalStateException(
          "expected violations of %s, and found %s:%s".formatted(expected, found.size(), some), e);
    }
  }

  private List<Violation> violations(Map<String, List<String>> finalSets) {
    return observer.read(committed -> Checker.check(ledger, committed, finalSets));
  }

  private static Set<Promise> promises(List<Violation> violations) {
    return violations.stream().map(Violation::promise).collect(Collectors.toSet());
  }

  private static int total(Collection<? extends Collection<?>> lists) {
    return lists.stream().mapToInt(Collection::size).sum();
  }
}
