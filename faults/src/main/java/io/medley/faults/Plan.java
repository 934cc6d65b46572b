package io.medley.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Faults in their order, and the stack that they need. */
record Plan(List<Fault> faults, Layout layout) {
  // As the launcher starts it: with a million items, the compiler and the collector set the time.
  private static final Jvm LARGE_JVM = Jvm.of("--add-modules=jdk.incubator.vector", "-Xmx1200m");

  // Three brokers that replicate twenty transactions a second from each instance fill two cores.
  private static final List<String> FEWER_COMMITS = List.of("commit.interval.ms=400");

  // Longer than a transaction can last, as Kafka's five minutes are, but sooner reached.
  private static final List<String> SHORT_POLL_LIMIT = List.of("max.poll.interval.ms=45000");

  /**
   * Draws up to {@code count} of the faults. Those with a million items get a stack of their own,
   * so there may be two plans.
   *
   * @param cluster whether to start three brokers even if no fault needs them
   */
  static List<Plan> draw(List<Fault> kinds, int count, boolean cluster, Jvm jvm, Random random) {
    List<Fault> shuffled = new ArrayList<>(kinds);
    Collections.shuffle(shuffled, random);
    List<Fault> drawn = shuffled.subList(0, Math.min(count, shuffled.size()));
    // There is no way back to the release, so an upgrade comes first.
    List<Fault> small =
        drawn.stream()
            .filter(fault -> !fault.needsLargeCatalog())
            .sorted(Comparator.comparing(fault -> fault != Fault.UPGRADE))
            .toList();
    // The first of these kills uses up the standby.
    List<Fault> large = drawn.stream().filter(Fault::needsLargeCatalog).sorted().toList();
    boolean threeBrokers = cluster || small.stream().anyMatch(Fault::needsCluster);
    List<String> settings = new ArrayList<>(threeBrokers ? FEWER_COMMITS : List.of());
    settings.addAll(small.contains(Fault.LONG_REGISTRY_OUTAGE) ? SHORT_POLL_LIMIT : List.of());
    Layout layout = new Layout(threeBrokers, small.contains(Fault.FULL_DISK), jvm, jvm, settings);
    Layout forLarge = Layout.simple(jvm, LARGE_JVM, "store.memory.mb=128");
    return Stream.of(new Plan(small, layout), new Plan(large, forLarge))
        .filter(plan -> !plan.faults().isEmpty())
        .toList();
  }

  boolean needsLargeCatalog() {
    return faults.stream().anyMatch(Fault::needsLargeCatalog);
  }

  /** How many instances to start with, so that two or three run throughout. */
  int firstInstances() {
    int add = faults.indexOf(Fault.ADD_INSTANCE);
    int remove = faults.indexOf(Fault.REMOVE_INSTANCE);
    return remove >= 0 && (add < 0 || remove < add) ? 3 : 2;
  }
}
