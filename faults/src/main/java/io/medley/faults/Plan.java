package io.medley.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Faults in their order, and the stack that they need. */
record Plan(List<Fault> faults, Layout layout, int fewestInstances) {
  /**
   * What a run asks for, whichever faults are drawn.
   *
   * @param cluster three brokers, even if no fault needs them
   * @param wide more partitions and more instances
   */
  record Wishes(boolean cluster, boolean wide, Jvm jvm) {}

  private static final int WIDE_PARTITIONS = 8;
  private static final int WIDE_INSTANCES = 4;
  private static final int USUAL_INSTANCES = 2;

  // As the launcher starts it: with a million items, the compiler and the collector set the time.
  private static final Jvm LARGE_JVM = Jvm.of("--add-modules=jdk.incubator.vector", "-Xmx1200m");

  // Twenty transactions a second from each instance fill two cores, on three brokers or when wide.
  private static final List<String> FEWER_COMMITS = List.of("commit.interval.ms=400");

  // Longer than a transaction can last, as Kafka's five minutes are, but sooner reached.
  private static final List<String> SHORT_POLL_LIMIT = List.of("max.poll.interval.ms=45000");

  /**
   * Draws up to {@code count} of the faults. Those with a million items get a stack of their own,
   * so there may be two plans.
   */
  static List<Plan> draw(List<Fault> kinds, int count, Wishes wishes, Random random) {
    Jvm jvm = wishes.jvm();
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
    boolean threeBrokers = wishes.cluster() || small.stream().anyMatch(Fault::needsCluster);
    List<String> settings =
        new ArrayList<>(threeBrokers || wishes.wide() ? FEWER_COMMITS : List.of());
    settings.addAll(small.contains(Fault.LONG_REGISTRY_OUTAGE) ? SHORT_POLL_LIMIT : List.of());
    int partitions = wishes.wide() ? WIDE_PARTITIONS : Layout.USUAL_PARTITIONS;
    int instances = wishes.wide() ? WIDE_INSTANCES : USUAL_INSTANCES;
    Layout layout =
        new Layout(partitions, threeBrokers, small.contains(Fault.FULL_DISK), jvm, jvm, settings);
    Layout forLarge = Layout.simple(jvm, LARGE_JVM, "store.memory.mb=128");
    return Stream.of(new Plan(small, layout, instances), new Plan(large, forLarge, USUAL_INSTANCES))
        .filter(plan -> !plan.faults().isEmpty())
        .toList();
  }

  boolean needsLargeCatalog() {
    return faults.stream().anyMatch(Fault::needsLargeCatalog);
  }

  /** How many instances to start with, so that the fewest or one more run throughout. */
  int firstInstances() {
    int add = faults.indexOf(Fault.ADD_INSTANCE);
    int remove = faults.indexOf(Fault.REMOVE_INSTANCE);
    return remove >= 0 && (add < 0 || remove < add) ? fewestInstances + 1 : fewestInstances;
  }
}
